/* Van der Waals mixing where kij depends on T: Kato, PPR78 and Soreide-Whitson.
 * The thermal coefficients are the whole matrix d_ij = 2 a_ij/RT. */
#ifndef FUGAX_KERNELS_MODELS_MIXING_VARYING_KIJ_H
#define FUGAX_KERNELS_MODELS_MIXING_VARYING_KIJ_H

#include "constant_kij.h"

static inline size_t varying_kij_scratch(const struct model *model) {
    return ORDERS * (model->count + model->pairs.group_exponent_count +
                     model->aqueous_pairs.group_exponent_count);
}

/* q = sqrt(2/T) |c0 + c1 T + c2/T^3| */
INLINE struct series brine_attraction_root(const struct model *model, struct temperature t) {
    struct series root =
        series_sum(series_polynomial(t.T, model->water_root_a, 2),
                   power_law(model->water_root_a[2] * t.inv_T * t.inv_T * t.inv_T, -3, t.inv_T));
    return series_product(
        root, power_law(times_sign(ROOT_TWO * t.inv_root_T, root.by[0]), -0.5, t.inv_T));
}

/* Soreide and Whitson fitted it for 0 to 325 Celsius and 0 to 5 molal. */
INLINE mask brine_extrapolated(const struct model *model, vec T) {
    const double slack = 1e-9;
    return model->salinity > 5 ? mask_of(ALL_LANES)
                               : negate(between(T - 273.15, -slack, 325 + slack));
}

INLINE struct series fitted_kij(const struct fitted_pair *pair, vec T) {
    const double c[] = {pair->k0, pair->k1, pair->k2};
    struct series k = series_polynomial(T, c, 3);
    if (pair->scale != 0) {
        struct series exponent = {{pair->rate * T, splat(pair->rate), zero()}};
        k = series_madd(splat(pair->scale), series_exp(exponent), k);
    }
    return k;
}

/* PPR78 needs no kij: with e_i = d_ii/(2 b_i^2), d_ij = b_i b_j (e_i + e_j - E_ij/RT). */
INLINE void group_contributions(const struct model *model, const struct interactions *pairs,
                                struct temperature t, int order, vec *restrict d,
                                vec *restrict scratch) {
    const double reference_T = 298.15;
    size_t count = model->count;
    size_t width = triangle(count);
    size_t power_count = pairs->group_exponent_count;
    vec *e = scratch;
    vec *powers = scratch + ORDERS * count; /* -(298.15/T)^exponent/RT */
    vec log_ratio = logarithm(reference_T * t.inv_T);
    for (size_t k = 0; k < power_count; k++) {
        powers[k] = exponential(pairs->group_exponents[k] * log_ratio);
    }
    vec factor = (-1 / R) * t.inv_T;
    for (size_t k = 0; k < power_count; k++) {
        store_series(powers + k, power_count, order,
                     power_law(powers[k] * factor, -pairs->group_exponents[k] - 1, t.inv_T));
    }
    for (size_t i = 0; i < count; i++) {
        store_series(e + i, count, order,
                     series_scaled(load_series(d + at2(i, i), width, order),
                                   splat(0.5 / (model->b[i] * model->b[i]))));
    }
    for (size_t k = 0; k < pairs->group_pair_count; k++) {
        struct group_pair pair = pairs->group_pairs[k];
        struct series sum = series_sum(load_series(e + pair.i, count, order),
                                       load_series(e + pair.j, count, order));
        const struct group_term *terms = pairs->group_terms + pair.first_term;
        for (size_t term = 0; term < pair.term_count; term++) {
            sum = series_madd(splat(terms[term].weight),
                              load_series(powers + terms[term].power, power_count, order), sum);
        }
        store_series(d + triangle(pair.i) + pair.j, width, order,
                     series_scaled(sum, splat(model->b[pair.i] * model->b[pair.j])));
    }
}

INLINE void varying_kij_thermal(const struct model *model, const struct interactions *pairs,
                                struct temperature t, int order, vec *restrict d,
                                vec *restrict scratch) {
    size_t count = model->count;
    size_t width = triangle(count);
    vec *q = scratch;
    attraction_roots(model, count, t, order, q);
    if (model->has_brine) {
        store_series(q + model->water, count, order, brine_attraction_root(model, t));
    }
    bool only_groups = pairs->group_pair_count == width - count;
    for (size_t i = 0; i < count; i++) {
        struct series q_i = load_series(q + i, count, order);
        for (size_t j = only_groups ? i : 0; j <= i; j++) {
            struct series q_j = series_scaled(load_series(q + j, count, order),
                                              splat(pairs->one_minus_kij[i * count + j]));
            store_series(d + triangle(i) + j, width, order, series_product(q_i, q_j));
        }
    }
    for (size_t k = 0; k < pairs->fitted_pair_count; k++) {
        const struct fitted_pair *pair = &pairs->fitted_pairs[k];
        struct series geometric = series_product(load_series(q + pair->i, count, order),
                                                 load_series(q + pair->j, count, order));
        store_series(
            d + at2(pair->i, pair->j), width, order,
            series_madd(splat(-1), series_product(geometric, fitted_kij(pair, t.T)), geometric));
    }
    if (pairs->group_pair_count) {
        group_contributions(model, pairs, t, order, d, scratch);
    }
}

INLINE void varying_kij_mix(const struct model *model, int order, struct mixture *mixture) {
    size_t count = model->count;
    for (size_t k = 0; k <= (size_t)order; k++) {
        symmetric_times(mixture->thermal + k * triangle(count), mixture->x, count,
                        mixture->d_n + k * count);
    }
    mixture->B = average(mixture->x, model->b, count);
    sum_attraction(mixture, count, order);
}

INLINE void varying_kij_pairs(const struct model *model, const struct mixture *mixture,
                              struct pair_weights weight, vec *restrict M) {
    size_t width = triangle(model->count);
    const vec *d = mixture->thermal;
    for (size_t k = 0; k < width; k++) {
        M[k] = weight.with_T ? madd(weight.d, d[k], weight.d_T * d[width + k]) : weight.d * d[k];
    }
}

#endif
