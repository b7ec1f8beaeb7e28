/* The vector vocabulary. A `vec` holds one number for each of LANES cells and takes + - * /, also
 * with a double on one side. A `mask` holds one truth value per lane.
 *
 * Each instruction set's header defines the same functions; portable.h says what they do. */
#ifndef FUGAX_KERNELS_SIMD_H
#define FUGAX_KERNELS_SIMD_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* For functions whose constant arguments must fold, or whose vectors must stay in registers. */
#define INLINE static inline __attribute__((always_inline))

#if defined(KERNELS_AVX512)
#include "avx512.h"
#elif defined(KERNELS_AVX2)
#include "avx2.h"
#else
#include "portable.h"
#endif
#include "environment.h"

#define ALL_LANES ((1U << LANES) - 1)

/* The most vectors that go through a kernel together. Its steps form long chains of dependent
 * operations, and taking each step for several vectors in turn lets them overlap. */
#define STRIP 4

typedef double unaligned_vec __attribute__((vector_size(sizeof(vec)), aligned(sizeof(double))));

INLINE vec load(const double *from) {
    return *(const unaligned_vec *)from;
}
INLINE void store(double *to, vec x) {
    *(unaligned_vec *)to = x;
}

INLINE bool any(mask m) {
    return lanes_of(m) != 0;
}
INLINE bool all(mask m) {
    return lanes_of(m) == ALL_LANES;
}
INLINE mask no_lanes(void) {
    return mask_of(0);
}
INLINE mask negate(mask m) {
    return unless(mask_of(ALL_LANES), m);
}
INLINE vec zero(void) {
    return splat(0);
}
INLINE vec clamp(vec x, vec low, vec high) {
    return lesser(high, greater(low, x));
}
INLINE mask above(vec a, double b) {
    return less(splat(b), a);
}
INLINE mask below(vec a, double b) {
    return less(a, splat(b));
}
INLINE mask between(vec x, double low, double high) {
    return both(above(x, low), below(x, high));
}

/* c[0] + c[1] x + ... + c[terms - 1] x^(terms - 1) */
INLINE vec polynomial(vec x, const double *c, size_t terms) {
    vec sum = splat(c[terms - 1]);
    for (size_t k = terms - 1; k > 0; k--) {
        sum = madd(sum, x, splat(c[k - 1]));
    }
    return sum;
}

#if defined(KERNELS_AVX512) || defined(KERNELS_AVX2)
#include "elementary.h"
#endif

#endif
