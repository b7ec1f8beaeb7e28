/* How far a set of phases is from an equilibrium that meets the given pair. */
#include "iterate.h"

/* Over the molar volume. Near a critical point partial volumes diverge, and only magnify round-off.
 */
#define LARGEST_PARTIAL_VOLUME 50.0

/* A phase with no volume yet, or one of several that has passed its limit of compression, takes the
 * root on its side. */
static void mend_volumes(const struct iterate *it) {
    struct states *states = it->search->states;
    struct evaluation *evaluation = &states->evaluation;
    mask lost[FUGAX_MAX_PHASES] = {no_lanes()};
    mask any_lost = no_lanes();
    vec there = zero();
    for (size_t k = 0; k < states->phases; k++) {
        there += 1.0 - it->job->gone[k];
    }
    for (size_t k = 0; k < states->phases; k++) {
        struct phase *phase = &evaluation->phases[k];
        struct jet F;
        helmholtz_jet(evaluation->model, phase, 2, &F);
        lost[k] = either(equal(phase->free, zero()),
                         both(above(there, 1), below(F.second[at2(MECHANICAL, MECHANICAL)], 0)));
        any_lost = either(any_lost, lost[k]);
        phase->want_liquid = above(member(it, k)->density, it->search->batch->critical_density);
        phase->want_vapor = negate(phase->want_liquid);
    }
    if (!any(any_lost)) {
        return;
    }
    fill_vectors(evaluation->inv_p, recip(evaluation->phases->p), states->phases);
    solve_roots(evaluation->model, evaluation->phases, evaluation->inv_p, states->phases, NULL);
    for (size_t k = 0; k < states->phases; k++) {
        evaluation->phases[k].free =
            choose(lost[k], evaluation->phases[k].free, member(it, k)->free);
    }
    hold_volumes(evaluation->model, evaluation->phases, states->phases);
}

/* A slope of the equation of state alone, without shift or correction. */
static vec *expand_plain(const struct iterate *it, size_t k, struct linear_form form, vec *row) {
    const struct phase_state *state = &it->search->states->of[k];
    expand_to_order(state->model, state->model->count, &state->phase->mixture, form, 0, false,
                    sink_to(row));
    return row;
}

/* Sets batch->y[k] to a phase's ln(f/z), and batch->gradient[k] to what it would be at the cell's
 * P. batch->step[k] gets its partial volumes. */
static void add_phase(struct iterate *it, size_t k) {
    const struct batch *batch = it->search->batch;
    const struct phase_state *state = &it->search->states->of[k];
    const struct slopes *slopes = &it->search->states->slopes[k];
    const struct phase *phase = state->phase;
    size_t count = batch->shape.count;
    vec fraction = member(it, k)->fraction;
    vec RT = R * phase->at.T;
    describe_member(phase, fraction, member(it, k));
    it->lack[k] = nmadd(RT, own_pressure(phase), it->job->P);
    vec lack = it->lack[k] * (1 / R) * phase->at.inv_T;
    vec *lnf = fugacity_ratios_of(state, batch->y[k]);
    const vec *volumes = expand_plain(
        it, k, partial_volumes(&state->gibbs, &phase->mixture, &phase->at), batch->step[k]);
    for (size_t i = 0; i < count; i++) {
        lnf[i] += member(it, k)->y[i];
        batch->gradient[k][i] = madd(lack, volumes[i], lnf[i]);
    }
    vec g = dot(phase->mixture.x, lnf, count);
    vec reach = lesser(largest_magnitude(volumes, count),
                       LARGEST_PARTIAL_VOLUME * (phase->free + phase->mixture.B));
    vec work = lack * (phase->free + phase->mixture.B);
    it->totals =
        (struct totals){madd(fraction, slopes->Z, it->totals.Z),
                        madd(fraction, slopes->h, it->totals.h), madd(fraction, g, it->totals.g)};
    vec Z = madd(lack * it->job->P, molar_volume(&state->gibbs, &phase->mixture, BY_P), slopes->Z);
    vec h =
        nmadd(lack * phase->at.T, molar_volume(&state->gibbs, &phase->mixture, BY_T), slopes->h);
    it->levelled =
        (struct totals){madd(fraction, Z, it->levelled.Z), madd(fraction, h, it->levelled.h),
                        madd(fraction, g + work, it->levelled.g)};
    it->residual =
        choose(is_there(it, k), greater(it->residual, magnitude(lack) * reach), it->residual);
}

void add_entropy(struct iterate *it) {
    struct states *states = it->search->states;
    const struct model *model = it->search->batch->model;
    ideal_gas_entropies(model, it->job->T, states->weights, states->ideal_s);
    it->ideal_s = dot(it->site->z, states->ideal_s, model->count);
}

void find_residual(struct iterate *it) {
    const struct search *search = it->search;
    const struct batch *batch = search->batch;
    struct states *states = search->states;
    size_t count = batch->shape.count;
    states->at = conditions_of(it->job->T, it->site->salinity);
    states->P = it->job->P;
    mix_states(states, it->job->members, search->phases, NULL);
    mend_volumes(it);
    complete_states(states);
    find_slopes(states);
    for (size_t k = 0; k < search->phases; k++) {
        add_phase(it, k);
    }
    for (size_t k = 1; k < search->phases; k++) {
        vec largest = zero();
        for (size_t i = 0; i < count; i++) {
            /* A component at the bound of its ln K is too rare to matter. */
            vec apart = batch->y[k][i] - batch->y[0][i];
            mask bounded = either(both(below(member(it, k)->y[i], -NEAR_BOUND), above(apart, 0)),
                                  both(below(member(it, 0)->y[i], -NEAR_BOUND), below(apart, 0)));
            vec rarer = lesser(member(it, k)->y[i], member(it, 0)->y[i]);
            bounded = both(bounded, below(rarer - magnitude(apart), -AT_BOUND));
            largest = greater(largest, choose(bounded, zero(), magnitude(apart)));
            batch->gradient[k][i] =
                choose(bounded, zero(), batch->gradient[k][i] - batch->gradient[0][i]);
        }
        it->residual = choose(is_there(it, k), greater(it->residual, largest), it->residual);
    }
    it->ideal =
        mix_ideal_gases(batch->model, it->job->T, it->site->z, states->weights, states->ideal_h);
    if (search->pair[1] == IN_S) {
        add_entropy(it);
    }
    vec of_pair = magnitude(shortfall(it, 0, it->totals) / it->totals.Z) +
                  magnitude(shortfall(it, 1, it->totals));
    it->residual = greater(it->residual, of_pair) + 0.0 * (it->residual + it->totals.g);
}

vec pressure_doubt(const struct iterate *it) {
    const struct search *search = it->search;
    if (search->pair[0] != IN_V) {
        return zero();
    }
    vec softness = zero();
    mask has_vapor = no_lanes();
    for (size_t k = 0; k < search->phases; k++) {
        softness = nmadd(member(it, k)->fraction, search->states->slopes[k].Z_P, softness);
        has_vapor = either(has_vapor, both(is_there(it, k), below(member(it, k)->density, DENSE)));
    }
    vec miss = madd(splat(SUM_ROUND_OFF), it->totals.Z, magnitude(shortfall(it, 0, it->levelled)));
    return choose(has_vapor, zero(), miss / magnitude(softness));
}
