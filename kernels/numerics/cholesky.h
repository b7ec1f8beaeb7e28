/* M = L D L' for a symmetric matrix in every lane. It needs no pivoting, and is indifferent to the
 * scale of the rows, which a trace component puts hundreds of orders apart. */
#ifndef FUGAX_KERNELS_NUMERICS_CHOLESKY_H
#define FUGAX_KERNELS_NUMERICS_CHOLESKY_H

#include "symmetric.h"

#define factor KERNEL(factor)
#define solve KERNEL(solve)
#define invert KERNEL(invert)
#define multiply KERNEL(multiply)
#define solve_downhill KERNEL(solve_downhill)

/* Overwrites M with L, and its diagonal with 1/D. Gives the count of eigenvalues that are not
 * positive. `column` is scratch. */
vec factor(vec *M, size_t size, vec *column);

/* Overwrites b with the solution of M x = b, for a factored M. */
void solve(const vec *M, size_t size, vec *b);

/* Overwrites a factored M with its inverse. */
void invert(vec *M, size_t size);

/* product = M x */
void multiply(const vec *M, const vec *x, size_t size, vec *product);

/* (M + diag(diagonal)) step = b, where the diagonal is positive. */
struct newton_system {
    const vec *M, *diagonal, *b;
    size_t size;
    vec *scratch; /* a matrix and a column */
};

/* Gives the lanes where the system is positive definite. In the rest of `lanes` the diagonal is
 * raised until it is, so that the step still leads downhill. */
mask solve_downhill(const struct newton_system *system, mask lanes, vec *step);

#endif
