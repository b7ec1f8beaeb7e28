/* The fractions of any number of phases with x_k = z K_k/t and t = sum b_k K_k. Michelsen's form
 * (Comput. Chem. Eng. 18 (1994) 545) minimises the convex
 *
 *   Q = sum b_k - sum z_i ln t_i,   with every b_k >= 0
 *
 * At its minimum the x of a phase with b > 0 sum to 1, and those of the others to less. So it also
 * tells which phases there are, and keeps the phase rule. */
#ifndef FUGAX_KERNELS_FLASH_SPLIT_FRACTIONS_H
#define FUGAX_KERNELS_FLASH_SPLIT_FRACTIONS_H

#include "kernels/simd/simd.h"

struct fraction_problem {
    const vec *z;
    vec *const *K;
    size_t count, phases;
};

#define find_fractions KERNEL(find_fractions)

/* Starts from `fractions`, of which one at least is positive. Gives the `lanes` that converged. */
mask find_fractions(const struct fraction_problem *problem, mask lanes, vec *fractions);

#endif
