/* Van der Waals mixing with constant kij. With q_i = sqrt(2 a_i/RT) no matrix per cell is needed:
 *
 *   d_ij = q_i q_j (1 - k_ij),   d_i = q_i sum_j (1 - k_ij) q_j x_j
 *
 * The thermal coefficients are the q_i. */
#ifndef FUGAX_KERNELS_MODELS_MIXING_CONSTANT_KIJ_H
#define FUGAX_KERNELS_MODELS_MIXING_CONSTANT_KIJ_H

#include "mixing.h"

#define mix_constant_strip KERNEL(mix_constant_strip)
#define constant_kij_times KERNEL(constant_kij_times)

/* This rule is the common one, so it mixes a strip in one call, with variants by count. It `heats`
 * by Soave's alpha alone. */
void mix_constant_strip(const struct model *model, const struct mixing *mixing, bool heats,
                        size_t length);

/* product_i = sum_j d_ij v_j. `scratch` has a vector per component. */
void constant_kij_times(const struct model *model, const vec *q, const vec *v, vec *product,
                        vec *scratch);

/* Row i of the weighted pairs is (by_q q_j + by_q_T q_jT)(1 - k_ij). */
struct pair_row {
    const double *K;
    const vec *q, *q_T;
    vec by_q, by_q_T;
    bool with_T;
};

INLINE struct pair_row constant_kij_row(const double *K, size_t count, const vec *q,
                                        struct pair_weights weight, size_t i) {
    vec by_q = weight.with_T ? madd(weight.d_T, q[count + i], weight.d * q[i]) : weight.d * q[i];
    return (struct pair_row){K + i * count, q, q + count, by_q, weight.d_T * q[i], weight.with_T};
}

INLINE vec constant_kij_pair(struct pair_row row, size_t j) {
    return (row.with_T ? madd(row.by_q, row.q[j], row.by_q_T * row.q_T[j]) : row.by_q * row.q[j]) *
           row.K[j];
}

#endif
