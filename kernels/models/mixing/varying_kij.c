/* Van der Waals mixing where kij depends on T. The thermal coefficients are the q_i, and then the
 * whole matrix d_ij = 2 a_ij/RT. */
#include "fitted_kij.h"
#include "kernels/models/alpha/alpha.h"
#include "kernels/numerics/cholesky.h"
#include "rule.h"

static struct rule_sizes sizes(const struct model *model) {
    return (struct rule_sizes){model->count + triangle(model->count), 0,
                               ORDERS * (model->count + model->pairs.group_exponent_count)};
}

/* PPR78 (Jaubert and Mutelet, Fluid Phase Equilib. 224 (2004) 285) needs no kij:
 * with e_i = d_ii/(2 b_i^2), d_ij = b_i b_j (e_i + e_j - E_ij/RT). */
INLINE void group_contributions(const struct model *model, const struct interactions *pairs,
                                struct conditions t, int order, vec *restrict d,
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

INLINE void set_matrix(const struct model *model, struct conditions t, int order, const vec *q,
                       vec *restrict d, vec *restrict scratch) {
    const struct interactions *pairs = &model->pairs;
    size_t count = model->count;
    size_t width = triangle(count);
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

static void heat(const struct model *model, const struct conditions *at, int order, vec *thermal,
                 vec *scratch) {
    attraction_roots(model, at, order, thermal);
    WITH_ORDER(order, set_matrix(model, *at, ORDER, thermal, thermal + matrix_start(model, ORDER),
                                 scratch));
}

static void mix_matrix(const struct model *model, struct mixture *mixture, vec *scratch) {
    (void)scratch;
    size_t count = model->count;
    const vec *d = mixture->thermal + matrix_start(model, mixture->order);
    for (size_t k = 0; k <= (size_t)mixture->order; k++) {
        multiply(d + k * triangle(count), mixture->x, count, mixture->d_n + k * count);
    }
    mixture->B = average(mixture->x, model->b, count);
    sum_attraction(mixture, count, mixture->order);
}

static void weigh_matrix(const struct model *model, const struct mixture *mixture,
                         const struct pair_weights *weight, vec *M, vec *scratch) {
    (void)scratch;
    size_t width = triangle(model->count);
    const vec *d = mixture->thermal + matrix_start(model, mixture->order);
    struct pair_weights by = *weight;
    for (size_t k = 0; k < width; k++) {
        M[k] = weighted(by, load_series(d + k, width, by.with_T));
    }
}

const struct rule varying_kij_rule = {
    .sizes = sizes, .heat = heat, .mix = mix_matrix, .pairs = weigh_matrix};
