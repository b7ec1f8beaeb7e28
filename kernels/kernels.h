/* The entry points of the kernels, which are compiled once per instruction set.
 * A workspace starts on a cache line, and has the size that the matching function gives. */
#ifndef FUGAX_KERNELS_H
#define FUGAX_KERNELS_H

#include "kernels/cells/request.h"
#if defined(KERNELS_AVX512) || defined(KERNELS_AVX2) || defined(KERNELS_PORTABLE)
#include "kernels/simd/simd.h"
#endif

/* How to cut a request into chunks. */
struct chunking {
    size_t cells;
    size_t workspace_bytes;
};

typedef struct chunking plan_kernel(const struct request *request);

/* Computes cells [begin, end) of the struct request, where `begin` starts a chunk. */
typedef void run_kernel(const void *request, size_t begin, size_t end, void *workspace);

typedef size_t kij_bytes_kernel(const struct model *model);
typedef void kij_kernel(const struct model *model, bool aqueous, double T, double *kij,
                        void *workspace);

struct task_kernels {
    plan_kernel *plan;
    run_kernel *run;
};

struct kernels {
    struct task_kernels tasks[FUGAX_TASK_STABILITY + 1];
    kij_bytes_kernel *kij_bytes;
    kij_kernel *kij;
};

extern const struct kernels fgx_kernels_portable, fgx_kernels_avx2, fgx_kernels_avx512;

#ifdef KERNEL
plan_kernel KERNEL(plan_eval), KERNEL(plan_flash);
run_kernel KERNEL(run_eval), KERNEL(run_flash), KERNEL(run_stability);
kij_bytes_kernel KERNEL(kij_bytes);
kij_kernel KERNEL(kij);
#endif

#endif
