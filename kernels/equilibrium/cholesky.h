/* M = L D L' for a symmetric matrix in every lane. It needs no pivoting, and is indifferent to the
 * scale of the rows, which a trace component puts hundreds of orders apart. */
#ifndef FUGAX_KERNELS_EQUILIBRIUM_CHOLESKY_H
#define FUGAX_KERNELS_EQUILIBRIUM_CHOLESKY_H

#include "kernels/symmetric.h"

/* Overwrites M with L, and its diagonal with 1/D. A pivot that is not positive is turned, so that a
 * Newton step still leads downhill. Gives the lanes where none was. `column` is scratch. */
INLINE mask factor(vec *restrict M, size_t size, vec *restrict column) {
    mask definite = mask_of(ALL_LANES);
    for (size_t k = 0; k < size; k++) {
        vec pivot = M[triangle(k) + k];
        definite = both(definite, above(pivot, 0));
        vec inverse = recip(greater(magnitude(pivot), splat(1e-15)));
        M[triangle(k) + k] = inverse;
        for (size_t i = k + 1; i < size; i++) {
            vec *row = M + triangle(i);
            column[i] = row[k];
            vec multiplier = row[k] * inverse;
            row[k] = multiplier;
            for (size_t j = k + 1; j <= i; j++) {
                row[j] = nmadd(multiplier, column[j], row[j]);
            }
        }
    }
    return definite;
}

/* Overwrites b with the solution of M x = b, for a factored M. */
INLINE void solve(const vec *restrict M, size_t size, vec *restrict b) {
    for (size_t i = 1; i < size; i++) {
        vec sum = b[i];
        for (size_t j = 0; j < i; j++) {
            sum = nmadd(M[triangle(i) + j], b[j], sum);
        }
        b[i] = sum;
    }
    for (size_t i = size; i-- > 0;) {
        vec sum = b[i] * M[triangle(i) + i];
        for (size_t j = size - 1; j > i; j--) {
            sum = nmadd(M[triangle(j) + i], b[j], sum);
        }
        b[i] = sum;
    }
}

#endif
