/* Rows of vectors, such as one per component. */
#ifndef FUGAX_KERNELS_NUMERICS_ROWS_H
#define FUGAX_KERNELS_NUMERICS_ROWS_H

#include "kernels/simd/simd.h"

#define logarithms KERNEL(logarithms)
#define exponentials KERNEL(exponentials)

/* Out of line, so that their constants stay in registers for the whole row. `to` may be `x`. */
void logarithms(const vec *x, size_t count, vec *to);
void exponentials(const vec *x, size_t count, vec *to);

INLINE void copy_vectors(vec *restrict to, const vec *restrict from, size_t count) {
    for (size_t k = 0; k < count; k++) {
        to[k] = from[k];
    }
}

INLINE void fill_vectors(vec *to, vec value, size_t count) {
    for (size_t k = 0; k < count; k++) {
        to[k] = value;
    }
}

INLINE void copy_lanes(mask lanes, vec *restrict to, const vec *restrict from, size_t count) {
    for (size_t k = 0; k < count; k++) {
        to[k] = choose(lanes, from[k], to[k]);
    }
}

INLINE void copy_lane(vec *to, size_t to_lane, const vec *from, size_t from_lane, size_t count) {
    for (size_t k = 0; k < count; k++) {
        ((double *)to)[k * LANES + to_lane] = ((const double *)from)[k * LANES + from_lane];
    }
}

/* to += factor x */
INLINE void add_multiple(vec *restrict to, vec factor, const vec *restrict x, size_t count) {
    for (size_t k = 0; k < count; k++) {
        to[k] = madd(factor, x[k], to[k]);
    }
}

INLINE vec largest_magnitude(const vec *values, size_t count) {
    vec largest = zero();
    for (size_t i = 0; i < count; i++) {
        largest = greater(magnitude(values[i]), largest);
    }
    return largest;
}

/* A truth value that is kept in a vector, so that it can move with a job. */
INLINE vec flag_of(mask lanes) {
    return choose(lanes, splat(1), zero());
}

INLINE mask is_set(vec flag) {
    return above(flag, 0);
}

#endif
