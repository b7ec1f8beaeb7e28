/* The inverse of a small matrix in every lane, by Gauss-Jordan elimination with row pivoting. Rows
 * and columns of the identity at its end leave the bits of the rest alone. */
#ifndef FUGAX_KERNELS_NUMERICS_SMALL_SYSTEM_H
#define FUGAX_KERNELS_NUMERICS_SMALL_SYSTEM_H

#include "kernels/simd/simd.h"

#define SMALL 5

struct small_matrix {
    vec at[SMALL][SMALL];
};

INLINE void exchange(mask lanes, vec *a, vec *b, size_t count) {
    for (size_t k = 0; k < count; k++) {
        vec held = a[k];
        a[k] = choose(lanes, b[k], held);
        b[k] = choose(lanes, held, b[k]);
    }
}

/* A is destroyed. */
static inline void invert_small(struct small_matrix *A, size_t size, struct small_matrix *inverse) {
    for (size_t i = 0; i < size; i++) {
        for (size_t j = 0; j < size; j++) {
            inverse->at[i][j] = splat(i == j);
        }
    }
    for (size_t k = 0; k < size; k++) {
        for (size_t i = k + 1; i < size; i++) {
            mask larger = less(magnitude(A->at[k][k]), magnitude(A->at[i][k]));
            exchange(larger, A->at[k] + k, A->at[i] + k, size - k);
            exchange(larger, inverse->at[k], inverse->at[i], size);
        }
        vec scale = 1.0 / A->at[k][k];
        for (size_t j = 0; j < size; j++) {
            A->at[k][j] *= scale;
            inverse->at[k][j] *= scale;
        }
        for (size_t i = 0; i < size; i++) {
            vec multiple = A->at[i][k];
            for (size_t j = 0; i != k && j < size; j++) {
                A->at[i][j] = nmadd(multiple, A->at[k][j], A->at[i][j]);
                inverse->at[i][j] = nmadd(multiple, inverse->at[k][j], inverse->at[i][j]);
            }
        }
    }
}

static inline void small_times(const struct small_matrix *A, const vec *x, size_t size,
                               vec *product) {
    for (size_t i = 0; i < size; i++) {
        product[i] = zero();
        for (size_t j = 0; j < size; j++) {
            product[i] = madd(A->at[i][j], x[j], product[i]);
        }
    }
}

#endif
