/* Soreide and Whitson (Fluid Phase Equilib. 77 (1992) 217) give water other kij in the aqueous
 * phase than elsewhere. The thermal coefficients are what that adds to water's row of d_ij. */
#include "fitted_kij.h"

#include "kernels/models/alpha/alpha.h"
#include "mixing.h"
#include "rule.h"

static struct rule_sizes sizes(const struct model *model) {
    return (struct rule_sizes){model->count, 0, 0};
}

static void heat(const struct model *model, const struct conditions *at, int order, vec *thermal,
                 vec *scratch) {
    (void)scratch;
    size_t count = model->count;
    vec *added = thermal + amendment_start(model, order);
    struct series q_water = load_series(thermal + model->water, count, order);
    for (size_t j = 0; j < count; j++) {
        struct series gain = constant_series(zero());
        if (j != model->water) {
            struct series geometric =
                series_product(q_water, load_series(thermal + j, count, order));
            gain = series_difference(
                series_difference(geometric,
                                  classical_pair(model, thermal, order, model->water, j)),
                series_product(geometric, aqueous_kij(&model->aqueous_pairs[j], at, false)));
        }
        store_series(added + j, count, order, gain);
    }
}

static void add_row(const struct model *model, struct mixture *mixture, vec *scratch) {
    (void)scratch;
    size_t count = model->count;
    if (!any(mixture->aqueous)) {
        return;
    }
    vec x_water = choose(mixture->aqueous, mixture->x[model->water], zero());
    for (size_t k = 0; k <= (size_t)mixture->order; k++) {
        const vec *added = mixture->thermal + amendment_start(model, mixture->order) + k * count;
        vec *d_n = mixture->d_n + k * count;
        for (size_t j = 0; j < count; j++) {
            d_n[j] = madd(x_water, added[j], d_n[j]);
        }
        d_n[model->water] += choose(mixture->aqueous, dot(mixture->x, added, count), zero());
    }
    sum_attraction(mixture, count, mixture->order);
}

static void pairs(const struct model *model, const struct mixture *mixture,
                  const struct pair_weights *weight, vec *M, vec *scratch) {
    (void)scratch;
    const vec *added = mixture->thermal + amendment_start(model, mixture->order);
    for (size_t j = 0; any(mixture->aqueous) && j < model->count; j++) {
        vec gain = weighted(*weight, load_series(added + j, model->count, weight->with_T));
        M[at2(model->water, j)] += choose(mixture->aqueous, gain, zero());
    }
}

const struct rule aqueous_kij_rule = {.sizes = sizes, .heat = heat, .mix = add_row, .pairs = pairs};

static bool by_groups(const struct model *model, size_t j) {
    for (size_t k = 0; k < model->pairs.group_pair_count; k++) {
        const struct group_pair *pair = &model->pairs.group_pairs[k];
        if (at2(pair->i, pair->j) == at2(model->water, j)) {
            return true;
        }
    }
    return false;
}

/* The derivative of water's d_ij with a solute j, where `rate` is that of ln q of water. */
static struct series pair_slope(const struct model *model, const struct conditions *at,
                                const struct mixture *mixture, struct series rate, size_t j) {
    size_t water = model->water;
    int order = mixture->order;
    const vec *thermal = mixture->thermal;
    struct series d = classical_pair(model, thermal, order, water, j);
    struct series in_brine = series_difference(
        series_product(series_sum(d, load_series(thermal + amendment_start(model, order) + j,
                                                 model->count, order)),
                       rate),
        series_product(series_product(load_series(thermal + water, model->count, order),
                                      load_series(thermal + j, model->count, order)),
                       aqueous_kij(&model->aqueous_pairs[j], at, true)));
    if (by_groups(model, j)) { /* such a d_ij has water's d_ii as a term, and not q as a factor */
        d = series_scaled(classical_pair(model, thermal, order, water, water),
                          splat(model->b[j] / model->b[water]));
    }
    struct series elsewhere = series_product(d, rate);
    return (struct series){{choose(mixture->aqueous, in_brine.by[0], elsewhere.by[0]),
                            choose(mixture->aqueous, in_brine.by[1], elsewhere.by[1]), zero()}};
}

struct series salinity_slopes(const struct model *model, const struct conditions *at,
                              const struct mixture *mixture, vec *d_nm) {
    size_t water = model->water;
    const vec *x = mixture->x;
    struct series rate = brine_alpha_slope(model->alphas, at);
    struct series own = series_scaled(
        series_product(classical_pair(model, mixture->thermal, mixture->order, water, water), rate),
        x[water]);
    struct series with_solutes = constant_series(zero());
    for (size_t j = 0; j < model->count; j++) {
        if (j != water) {
            struct series slope = pair_slope(model, at, mixture, rate, j);
            d_nm[j] = x[water] * slope.by[0];
            with_solutes = series_madd(x[j], slope, with_solutes);
        }
    }
    d_nm[water] = madd(splat(2), own.by[0], with_solutes.by[0]);
    return series_scaled(series_sum(own, with_solutes), x[water]);
}
