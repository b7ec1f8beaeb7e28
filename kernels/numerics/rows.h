/* Elementary functions of a row of vectors. Out of line, so that their constants stay in registers
 * for the whole row. `to` may be `x`. */
#ifndef FUGAX_KERNELS_NUMERICS_ROWS_H
#define FUGAX_KERNELS_NUMERICS_ROWS_H

#include "kernels/simd/simd.h"

#define logarithms KERNEL(logarithms)
#define exponentials KERNEL(exponentials)

void logarithms(const vec *x, size_t count, vec *to);
void exponentials(const vec *x, size_t count, vec *to);

#endif
