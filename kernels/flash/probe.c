#include "probe.h"

#include "kernels/eos/properties.h"
#include "model_limits.h"

void take_probes(struct arena *arena, const struct model *model, int order, size_t length,
                 struct probes *probes) {
    for (size_t k = 0; k < length; k++) {
        struct mixture *mixture = &probes->phases[k].mixture;
        mixture->x = probes->x[k] = take(arena, model->count);
        probes->lnphi[k] = take(arena, model->count);
        probes->blended[k] =
            take(arena, model->traits.has_brine ? cell_thermal_width(model, order) / 2 : 0);
        probes->aqueous[k] = no_lanes();
        take_mixture(arena, model, order, k ? &probes->phases[0].mixture : NULL, mixture);
    }
}

static void solve_probes(const struct batch *batch, struct probes *probes, size_t length,
                         int order) {
    const struct model *model = batch->model;
    (void)order;
    struct mixing mixing = {.scratch = batch->mixing_scratch};
    for (size_t k = 0; k < length; k++) {
        mixing.mixtures[k] = &probes->phases[k].mixture;
        mixing.mixtures[k]->thermal = probes->thermal[k];
        mixing.mixtures[k]->aqueous = probes->aqueous[k];
    }
    mix(model, &mixing, length);
    solve_roots(model, probes->phases, probes->inv_p, length, NULL);
}

/* Takes dilute lanes as brine at first. Those that come out gas-like are steam, and of a pair
 * of phases only the wetter can be brine. */
static void solve_with_brine(const struct batch *batch, struct probes *probes, size_t length,
                             int order, bool paired) {
    size_t water = batch->model->water;
    mask assumed[STRIP];
    for (size_t k = 0; k < length; k++) {
        assumed[k] = probes->aqueous[k] =
            below(solute_load(batch->model, probes->x[k]), MOST_SOLUTE_LOAD);
    }
    solve_probes(batch, probes, length, order);
    for (size_t k = 0; k < length; k++) {
        mask steam = both(probes->aqueous[k], below(packing_of(&probes->phases[k]), DENSE));
        probes->aqueous[k] = unless(probes->aqueous[k], steam);
        probes->phases[k].want_vapor = either(probes->phases[k].want_vapor, steam);
    }
    for (size_t k = 0; paired && k < length; k += 2) {
        mask *pair = probes->aqueous + k;
        mask two = both(pair[0], pair[1]);
        pair[0] = unless(pair[0], both(two, less(probes->x[k][water], probes->x[k + 1][water])));
        pair[1] = unless(pair[1], pair[0]);
    }
    bool mistaken = false;
    for (size_t k = 0; k < length; k++) {
        mistaken |= any(unless(assumed[k], probes->aqueous[k]));
    }
    if (mistaken) {
        solve_probes(batch, probes, length, order);
    }
}

static void evaluate(const struct batch *batch, struct probes *probes, size_t length, int order,
                     bool paired) {
    const struct model *model = batch->model;
    if (model->traits.has_brine) {
        solve_with_brine(batch, probes, length, order, paired);
    } else {
        solve_probes(batch, probes, length, order);
    }
    for (size_t k = 0; k < length; k++) {
        const struct phase *phase = &probes->phases[k];
        struct potential G;
        gibbs_potential(model, phase, zero(), 1, &G);
        struct linear_form form = fugacity_form(&G, phase, BY_NOTHING, zero());
        WITH_COUNT(batch->count, expand_to_order(model, COUNT, &phase->mixture, form, 0, false,
                                                 sink_to(probes->lnphi[k])));
    }
}

void evaluate_probes(const struct batch *batch, struct probes *probes, size_t length) {
    evaluate(batch, probes, length, 0, false);
}

void evaluate_pairs(const struct batch *batch, struct probes *probes, size_t pairs, int order) {
    evaluate(batch, probes, 2 * pairs, order, true);
}

INLINE void add_forms(const struct phase *phases, const struct quadratic_form *forms, size_t length,
                      size_t count, vec *restrict M) {
    EACH_ROW(i, count, {
        struct quadratic_row rows[2];
        for (size_t k = 0; k < length; k++) {
            rows[k] =
                quadratic_row(forms[k].second, phases[k].mixture.B_n[i], phases[k].mixture.d_n[i]);
        }
        for (size_t j = 0; j <= i; j++) {
            vec entry = M[j];
            for (size_t k = 0; k < length; k++) {
                entry = quadratic_entry(rows[k], phases[k].mixture.B_n[j], phases[k].mixture.d_n[j],
                                        entry);
            }
            M[j] = entry;
        }
        M += i + 1;
    });
}

INLINE void sum_phases(const struct batch *batch, const struct phase *phases, const vec *weights,
                       size_t length, double constant, vec *restrict M) {
    const struct model *model = batch->model;
    size_t count = batch->count;
    struct quadratic_form forms[2];
    struct pair_weights pairs[2];
    for (size_t k = 0; k < length; k++) {
        struct potential G;
        gibbs_potential(model, &phases[k], zero(), 2, &G);
        jacobian_form(&G, &phases[k].mixture, weights[k], &forms[k]);
        pairs[k] = forms[k].pairs;
    }
    forms[0].second[at2(AMOUNT, AMOUNT)] += constant;
    /* Two phases of a plain cubic share their d_ij. */
    bool shared = length == 1 || (model->traits.quadratic && !model->traits.has_brine);
    if (length == 2 && shared) {
        pairs[0].d += pairs[1].d;
    }
    weigh_pairs(model, &phases[0].mixture, &pairs[0], M, batch->mixing_scratch);
    if (!shared) {
        weigh_pairs(model, &phases[1].mixture, &pairs[1], batch->other_matrix,
                    batch->mixing_scratch);
        for (size_t entry = 0; entry < triangle(count); entry++) {
            M[entry] += batch->other_matrix[entry];
        }
    }
    WITH_COUNT(batch->count, add_forms(phases, forms, length, COUNT, M));
}

void sum_jacobians(const struct batch *batch, const struct phase *phases, const vec *weights,
                   size_t length, double constant, vec *M) {
    if (length == 1) {
        sum_phases(batch, phases, weights, 1, constant, M);
    } else {
        sum_phases(batch, phases, weights, 2, constant, M);
    }
}
