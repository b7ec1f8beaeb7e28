#include "interactions.h"

#include <math.h>

/* The other component of a pair with Soreide-Whitson's water, or NO_COMPONENT. */
static size_t partner_of_brine(const struct model *model, size_t i, size_t j) {
    if (!model->traits.has_brine || (i != model->water && j != model->water)) {
        return NO_COMPONENT;
    }
    return i == model->water ? j : i;
}

struct kij_rule fgx_rule_in_force(const fugax_fluid *fluid, size_t i, size_t j) {
    struct kij_rule own = *fgx_pair_rule(fluid, i, j);
    return own.model || partner_of_brine(&fluid->model, i, j) != NO_COMPONENT ? own : fluid->rule;
}

static fugax_code find_coefficients(fugax_fluid *fluid, struct fitted_pair *pair,
                                    fugax_error *error) {
    size_t gas = partner_of_brine(&fluid->model, pair->i, pair->j);
    struct kij_rule rule = fgx_rule_in_force(fluid, pair->i, pair->j);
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
static fugax_code build_correlated_pairs(fugax_fluid *fluid, struct interactions *pairs,
                                         fugax_error *error) {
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
            fugax_code code = find_coefficients(fluid, &pair, error);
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

/* Moves the kij of the component with the most nonzero ones into `row`. Gives that component, or
 * NO_COMPONENT if none is left. */
static size_t take_fullest_row(double *kij, size_t count, double *row) {
    size_t fullest = NO_COMPONENT;
    size_t most = 0;
    for (size_t i = 0; i < count; i++) {
        size_t nonzero = 0;
        for (size_t j = 0; j < count; j++) {
            nonzero += kij[i * count + j] != 0;
        }
        fullest = nonzero > most ? i : fullest;
        most = nonzero > most ? nonzero : most;
    }
    for (size_t j = 0; most && j < count; j++) {
        row[j] = kij[fullest * count + j];
        kij[fullest * count + j] = kij[j * count + fullest] = 0;
    }
    return fullest;
}

/* A row of a cover costs about as much as four of the whole matrix, and so does its start. */
static fugax_code find_cover(fugax_fluid *fluid, struct interactions *pairs, fugax_error *error) {
    size_t count = fluid->count;
    size_t room = count / 4;
    if (count < LEAST_COVERED) {
        return FUGAX_OK;
    }
    double *left = fgx_copy_numbers(fluid, pairs->kij, count * count);
    double *rows = fgx_allocate(fluid, room * count, sizeof *rows);
    size_t *components = fgx_allocate(fluid, room, sizeof *components);
    if (!left || !rows || !components) {
        return fgx_out_of_memory(error);
    }
    for (size_t k = 0; k < room; k++) {
        components[k] = take_fullest_row(left, count, rows + k * count);
        if (components[k] == NO_COMPONENT) {
            pairs->cover = (struct cover){k, components, rows};
            break;
        }
    }
    return FUGAX_OK;
}

fugax_code fgx_build_interactions(fugax_fluid *fluid, fugax_error *error) {
    struct interactions *pairs = &fluid->model.pairs;
    fugax_code code = build_correlated_pairs(fluid, pairs, error);
    code = code ? code : fgx_build_group_pairs(fluid, pairs, error);
    return code ? code : find_cover(fluid, pairs, error);
}
