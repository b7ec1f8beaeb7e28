#include "state.h"

#include "kernels/models/mixing/mixing.h"

static struct series correction_of(const struct phase_state *state, size_t order,
                                   bool by_salinity) {
    return molar_correction(&state->correction, state->phase->mixture.x, order, by_salinity);
}

vec volume_of(const struct phase_state *state, struct by by) {
    vec volume = molar_volume(&state->gibbs, &state->phase->mixture, by);
    return state->correction.count
               ? volume + correction_of(state, 1U + by.mechanical, false).by[by.T]
               : volume;
}

vec residual_enthalpy_of(const struct phase_state *state, struct by by) {
    const struct phase *phase = state->phase;
    vec enthalpy = residual_enthalpy(&state->gibbs, &phase->mixture, &phase->at, by);
    if (!state->correction.count) {
        return enthalpy;
    }
    return enthalpy +
           enthalpy_of_gibbs(correction_of(state, by.mechanical, false), &phase->at).by[by.T];
}

vec *partial_volumes_of(const struct phase_state *state, vec *row) {
    const struct phase *phase = state->phase;
    expand_linear(state->model, &phase->mixture,
                  partial_volumes(&state->gibbs, &phase->mixture, &phase->at), sink_to(row));
    for (size_t k = 0; k < state->correction.count; k++) {
        const struct correction_term *term = &state->correction.terms[k];
        row[term->component] += term->g[1].by[0];
    }
    return row;
}

vec *partial_enthalpies_of(const struct phase_state *state, vec *row) {
    const struct phase *phase = state->phase;
    expand_linear(state->model, &phase->mixture,
                  partial_residual_enthalpies(&state->gibbs, &phase->mixture, &phase->at),
                  sink_to(row));
    for (size_t k = 0; k < state->correction.count; k++) {
        const struct correction_term *term = &state->correction.terms[k];
        row[term->component] += enthalpy_of_gibbs(term->g[0], &phase->at).by[0];
    }
    return row;
}

void correct_fugacities(const struct phase_state *state, struct by by, vec *row) {
    for (size_t k = 0; k < state->correction.count; k++) {
        const struct correction_term *term = &state->correction.terms[k];
        row[term->component] += over_RT(term->g[by.mechanical], &state->phase->at).by[by.T];
    }
}

/* ln(f_i/x_i) = G_i + ln(RT/(W - B)) */
vec *fugacity_ratios_of(const struct phase_state *state, vec *row) {
    const struct phase *phase = state->phase;
    struct linear_form form = linear_form(&state->gibbs, &phase->mixture, BY_NOTHING, splat(1));
    form.one += logarithm(R * phase->at.T * phase->r);
    expand_linear(state->model, &phase->mixture, form, sink_to(row));
    correct_fugacities(state, BY_NOTHING, row);
    return row;
}

/* The salinity reaches the equation through d alone. */
struct salinity_derivatives salinity_derivatives_of(const struct phase_state *state, vec *lnf_m) {
    const struct model *model = state->model;
    const struct mixture *mixture = &state->phase->mixture;
    const struct conditions *at = &state->phase->at;
    const struct jet *G = &state->gibbs.jet;
    struct series d_m = salinity_slopes(model, at, mixture, lnf_m);
    for (size_t i = 0; i < model->count; i++) {
        vec G_di = madd(G->second[at2(ATTRACTION, ATTRACTION)], mixture->d_n[i],
                        madd(G->second[at2(ATTRACTION, COVOLUME)], mixture->B_n[i],
                             G->second[at2(ATTRACTION, AMOUNT)]));
        lnf_m[i] = madd(G_di, d_m.by[0], G->first[ATTRACTION] * lnf_m[i]);
    }
    vec G_mT = madd(along_T(&state->gibbs, mixture, ATTRACTION, NO_VARIABLE), d_m.by[0],
                    G->first[ATTRACTION] * d_m.by[1]);
    struct salinity_derivatives by = {G->second[at2(ATTRACTION, MECHANICAL)] * d_m.by[0],
                                      -R * at->T * at->T * G_mT, zero()};
    if (state->correction.count) {
        lnf_m[model->water] += over_RT(state->correction.terms[0].g_m[0], at).by[0];
        by.volume += correction_of(state, 1, true).by[0];
        by.enthalpy += enthalpy_of_gibbs(correction_of(state, 0, true), at).by[0];
        by.mass = mixture->x[model->water] * state->correction.salt_mass_m;
    }
    return by;
}
