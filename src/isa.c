/* Which instruction sets this machine runs. */
#include "isa.h"

#include <fugax/core.h>

const char *fugax_isa_name(fugax_isa isa) {
    static const char *const names[] = {"auto", "portable", "avx2", "avx512"};
    return (unsigned)isa <= FUGAX_ISA_AVX512 ? names[isa] : NULL;
}

int fugax_isa_supported(fugax_isa isa) {
#ifdef FUGAX_X86_KERNELS
    /* These built-ins also ask whether the operating system saves the wide registers. */
    __builtin_cpu_init();
    int avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
    if (isa == FUGAX_ISA_AVX2) {
        return avx2;
    }
    if (isa == FUGAX_ISA_AVX512) {
        return avx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq");
    }
#endif
    return isa == FUGAX_ISA_AUTO || isa == FUGAX_ISA_PORTABLE;
}

fugax_isa fugax_isa_best(void) {
    if (fugax_isa_supported(FUGAX_ISA_AVX512)) {
        return FUGAX_ISA_AVX512;
    }
    return fugax_isa_supported(FUGAX_ISA_AVX2) ? FUGAX_ISA_AVX2 : FUGAX_ISA_PORTABLE;
}

bool fgx_prefers_streaming(void) {
#ifdef FUGAX_X86_KERNELS
    return __builtin_cpu_is("amd");
#else
    return false;
#endif
}
