/* Symmetric matrices, one per lane, stored as the lower triangle by rows. */
#ifndef FUGAX_KERNELS_NUMERICS_SYMMETRIC_H
#define FUGAX_KERNELS_NUMERICS_SYMMETRIC_H

#include "counts.h"

/* The entries of a matrix of this size, and so also where that row starts. */
INLINE size_t triangle(size_t size) {
    return size * (size + 1) / 2;
}
INLINE size_t tetrahedron(size_t size) {
    return size * (size + 1) * (size + 2) / 6;
}

INLINE size_t at2(size_t i, size_t j) {
    return i > j ? triangle(i) + j : triangle(j) + i;
}

INLINE size_t at3(size_t i, size_t j, size_t k) {
    if (i >= j && i >= k) {
        return tetrahedron(i) + at2(j, k);
    }
    return j >= k ? tetrahedron(j) + at2(i, k) : tetrahedron(k) + at2(i, j);
}

/* product = M x */
INLINE void symmetric_times(const vec *M, const vec *x, size_t size, vec *restrict product) {
    EACH_ROW(i, size, {
        const vec *row = M + triangle(i);
        vec x_i = x[i];
        vec sum = row[i] * x_i;
        for (size_t j = 0; j < i; j++) {
            sum = madd(row[j], x[j], sum);
            product[j] = madd(row[j], x_i, product[j]);
        }
        product[i] = sum;
    });
}

/* M_ij += u_i v_j + u_j v_i */
static inline void add_outer(vec *restrict M, const vec *u, const vec *v, size_t size) {
    for (size_t i = 0; i < size; i++) {
        vec u_i = u[i];
        vec v_i = v[i];
        for (size_t j = 0; j <= i; j++) {
            M[j] = madd(u_i, v[j], madd(u[j], v_i, M[j]));
        }
        M += i + 1;
    }
}

/* Sums run as two chains, of even and of odd terms, which halves their latency. */
INLINE vec dot(const vec *a, const vec *b, size_t size) {
    vec even = size % 2 ? a[size - 1] * b[size - 1] : zero();
    vec odd = zero();
    for (size_t i = 1; i < size; i += 2) {
        even = madd(a[i - 1], b[i - 1], even);
        odd = madd(a[i], b[i], odd);
    }
    return even + odd;
}

/* The mole average of a constant per component. */
INLINE vec average(const vec *x, const double *values, size_t size) {
    vec even = size % 2 ? x[size - 1] * values[size - 1] : zero();
    vec odd = zero();
    for (size_t i = 1; i < size; i += 2) {
        even = madd(x[i - 1], splat(values[i - 1]), even);
        odd = madd(x[i], splat(values[i]), odd);
    }
    return even + odd;
}

INLINE vec sum_of(const vec *values, size_t size) {
    vec even = size % 2 ? values[size - 1] : zero();
    vec odd = zero();
    for (size_t i = 1; i < size; i += 2) {
        even += values[i - 1];
        odd += values[i];
    }
    return even + odd;
}

#endif
