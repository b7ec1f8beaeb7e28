/* Where a model holds, and where it has a meaning at all. */
#ifndef FUGAX_KERNELS_MODELS_LIMITS_H
#define FUGAX_KERNELS_MODELS_LIMITS_H

#include "mixing/mixture.h"
#include "phase_names.h"

/* A bound that was converted from other units stays inside by this share. */
#define RANGE_SLACK 1e-11

/* Aqueous kij are fitted to dilute brine, and give a Gibbs energy far too low for anything else.
 * The load measures how far from dilute a phase is. Brine turns unstable near the first of these,
 * so below it a dense phase is surely brine. Up to the second it may be: its solutes' ln f are
 * still above their saturated values. */
#define DILUTE_LOAD 0.25
#define MOST_SOLUTE_LOAD 0.7

INLINE vec solute_load(const struct model *model, const vec *x) {
    return average(x, model->traits.solute_load, model->count);
}

INLINE bool bounds_salt(const struct model *model) {
    return model->traits.most_salt_per_water > 0;
}

/* The salt in `x` over the most that the model is fitted for. Needs bounds_salt. */
INLINE vec salt_excess(const struct model *model, const vec *x) {
    return x[model->salt] / (model->traits.most_salt_per_water * x[model->water]);
}

/* The share of a phase's covolume that its water and salt bring. */
INLINE vec water_share(const struct model *model, const struct mixture *mixture) {
    vec own = zero();
    const size_t species[] = {model->water, model->salt};
    for (size_t k = 0; k < 2; k++) {
        if (species[k] != NO_COMPONENT) {
            own = madd(mixture->x[species[k]], mixture->B_n[species[k]], own);
        }
    }
    return own * recip(mixture->B);
}

INLINE mask outside_range(const struct fitted_range *range, const struct conditions *at, vec P) {
    const double low = 1 - RANGE_SLACK;
    const double high = 1 + RANGE_SLACK;
    mask by_T = negate(between(at->T, range->least_T * low, range->most_T * high));
    mask by_P = either(below(P, range->least_P * low), above(P, range->most_P * high));
    return either(either(by_T, by_P), above(at->salinity, range->most_salinity * high));
}

static inline mask extrapolated(const struct model *model, const struct mixture *mixture,
                                const struct conditions *at, vec P) {
    const struct traits *traits = &model->traits;
    if (!traits->has_fitted_range) {
        return no_lanes();
    }
    mask outside = either(outside_range(&traits->range, at, P), negate(above(mixture->d[0], 0)));
    if (traits->corrects_brine) {
        outside =
            either(outside, both(mixture->aqueous, outside_range(&traits->aqueous_range, at, P)));
    }
    if (bounds_salt(model)) {
        outside = either(outside, above(salt_excess(model, mixture->x), 1 + RANGE_SLACK));
    } else if (model->salt != NO_COMPONENT) { /* salt without water */
        outside = either(outside, above(mixture->x[model->salt], 1e-80));
    }
    return outside;
}

#endif
