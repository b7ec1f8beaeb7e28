#include "interactions.h"

#include <math.h>

/* The other component of a pair with Soreide-Whitson's water, or NO_COMPONENT. */
static size_t partner_of_brine(const struct model *model, size_t i, size_t j) {
    if (!model->has_brine || (i != model->water && j != model->water)) {
        return NO_COMPONENT;
    }
    return i == model->water ? j : i;
}

struct kij_rule fgx_rule_in_force(const fugax_fluid *fluid, size_t i, size_t j) {
    struct kij_rule own = *fgx_pair_rule(fluid, i, j);
    return own.model || partner_of_brine(&fluid->model, i, j) != NO_COMPONENT ? own : fluid->rule;
}

static fugax_code find_coefficients(fugax_fluid *fluid, bool aqueous, struct fitted_pair *pair,
                                    fugax_error *error) {
    size_t gas = partner_of_brine(&fluid->model, pair->i, pair->j);
    struct kij_rule rule = fgx_rule_in_force(fluid, pair->i, pair->j);
    if (gas != NO_COMPONENT && aqueous) {
        return fgx_aqueous_pair(fluid, gas, pair, error);
    }
    if (gas != NO_COMPONENT && rule.model == KIJ_UNSET) {
        fgx_non_aqueous_pair(fluid, gas, pair);
        return FUGAX_OK;
    }
    return fgx_correlate_pair(fluid, rule, pair, error);
}

static bool depends_on_temperature(const struct fitted_pair *pair) {
    return pair->k1 != 0 || pair->k2 != 0 || pair->scale != 0;
}

static fugax_code check_finite(const fugax_fluid *fluid, const struct fitted_pair *pair,
                               fugax_error *error) {
    if (isfinite(pair->k0 + pair->k1 + pair->k2 + pair->scale + pair->rate)) {
        return FUGAX_OK;
    }
    return fgx_fail(error, FUGAX_ERROR_FLUID,
                    "the kij of \"%s\" and \"%s\" is not finite: check their constants",
                    fluid->components[pair->j].name, fluid->components[pair->i].name);
}

/* Sets everything in `pairs` but the group contributions. */
static fugax_code build_correlated_pairs(fugax_fluid *fluid, bool aqueous,
                                         struct interactions *pairs, fugax_error *error) {
    size_t count = fluid->count;
    double *kij = fgx_allocate(fluid, 2 * count * count, sizeof *kij);
    struct fitted_pair *fitted = fgx_allocate(fluid, count * (count - 1) / 2, sizeof *fitted);
    if (!kij || !fitted) {
        return fgx_out_of_memory(error);
    }
    pairs->fitted_pair_count = 0;
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; j < i; j++) {
            struct fitted_pair pair = {.i = i, .j = j};
            fugax_code code = find_coefficients(fluid, aqueous, &pair, error);
            code = code ? code : check_finite(fluid, &pair, error);
            if (code) {
                return code;
            }
            if (depends_on_temperature(&pair)) {
                fitted[pairs->fitted_pair_count++] = pair;
            } else {
                kij[i * count + j] = kij[j * count + i] = pair.k0;
            }
        }
    }
    double *one_minus_kij = kij + count * count;
    for (size_t entry = 0; entry < count * count; entry++) {
        one_minus_kij[entry] = 1 - kij[entry];
    }
    pairs->kij = kij;
    pairs->one_minus_kij = one_minus_kij;
    pairs->fitted_pairs = fitted;
    return FUGAX_OK;
}

/* In brine, water's own correlations replace any group contribution that its pairs were given. */
static fugax_code drop_water_group_pairs(fugax_fluid *fluid, struct interactions *pairs,
                                         fugax_error *error) {
    struct group_pair *kept = fgx_allocate(fluid, pairs->group_pair_count, sizeof *kept);
    if (!kept) {
        return fgx_out_of_memory(error);
    }
    size_t kept_count = 0;
    for (size_t k = 0; k < pairs->group_pair_count; k++) {
        const struct group_pair *pair = &pairs->group_pairs[k];
        if (partner_of_brine(&fluid->model, pair->i, pair->j) == NO_COMPONENT) {
            kept[kept_count++] = *pair;
        }
    }
    pairs->group_pairs = kept;
    pairs->group_pair_count = kept_count;
    return FUGAX_OK;
}

fugax_code fgx_build_interactions(fugax_fluid *fluid, fugax_error *error) {
    struct model *model = &fluid->model;
    fugax_code code = build_correlated_pairs(fluid, false, &model->pairs, error);
    code = code ? code : fgx_build_group_pairs(fluid, &model->pairs, error);
    model->aqueous_pairs = model->pairs;
    if (code || !model->has_brine) {
        return code;
    }
    if (!isnan(fluid->values[KEY_AQUEOUS_KIJ][model->water])) {
        return fgx_fail(error, FUGAX_ERROR_FLUID,
                        "\"aqueous_kij\" belongs to the gas that dissolves, not to \"%s\"",
                        fluid->components[model->water].name);
    }
    code = build_correlated_pairs(fluid, true, &model->aqueous_pairs, error);
    return code ? code : drop_water_group_pairs(fluid, &model->aqueous_pairs, error);
}
