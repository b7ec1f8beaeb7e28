/* Newton's method on T, P, and each phase's fraction, composition and volume together. The given
 * pair changes two rows of response.h.
 *
 * A phase's volume is a variable, and its own pressure meets the cell's only at the end. So no root
 * is chosen, and a pure fluid boils or passes its critical point like any other. After each step
 * the feed is shared out anew, so the material balance always holds. */
#include "kernels/flash/members.h"
#include "kernels/flash/split/split.h"
#include "kernels/flash/stability/stability.h"
#include "search.h"

enum { MOST_ITERATIONS = 40, MOST_FALLS = 8, YOUTH = 4 };

/* Of ln f, of what a phase's own pressure does to it, and of the pair: well within what the manual
 * promises. */
#define TOLERANCE 1.5e-11

/* Over the molar volume. Near a critical point partial volumes diverge, and only magnify round-off.
 */
#define LARGEST_PARTIAL_VOLUME 50.0

/* The iteration goes on to this, as long as round-off lets it. */
#define AIM 1e-12

/* The longest steps, in ln T, in the logarithm of a free volume, and down in ln P. */
#define LONGEST_LN_T 0.15
#define LONGEST_LN_FREE 1.0
#define DEEPEST_LN_P 2.0

/* What that leaves open of the potential that a solution makes least. */
#define POTENTIAL_NOISE (5 * TOLERANCE)

/* The scale of H where S is given and H is what is least, in K. */
#define SCALE_T 300.0

struct newton_job {
    vec cell, wanted[2], P, T;
    vec gone[FUGAX_MAX_PHASES]; /* flags */
    vec doubt;                  /* the residual, or how far ln P may be off */
    vec falls;                  /* how often a step asked for a negative P */
    vec unstable;               /* a flag: a phase was inside its spinodal at the last step */
    vec members[];
};

/* The whole cell in the units of `slopes`: as it is, or as it would be with every phase at P. */
struct totals {
    vec Z, h, g; /* h is residual, and g is the mean of ln(f/z) */
};

struct iterate {
    const struct search *search;
    struct newton_job *job;
    const struct site *site;
    mask lanes; /* that take a step */
    struct totals totals, levelled;
    struct ideal_gas ideal;
    vec ideal_s;
    vec lack[FUGAX_MAX_PHASES]; /* the cell's P less each phase's own */
    vec residual;
};

static struct member *member(const struct iterate *it, size_t k) {
    return member_at(it->job->members, it->search->batch->shape.count, k);
}

static mask is_there(const struct iterate *it, size_t k) {
    return negate(is_set(it->job->gone[k]));
}

/* A phase with no volume yet, or one of several that has passed its limit of compression, takes the
 * root on its side. */
static void mend_volumes(const struct iterate *it) {
    struct states *states = it->search->states;
    struct evaluation *evaluation = &states->evaluation;
    mask lost[FUGAX_MAX_PHASES];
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

/* A variable's value per mole. */
static vec value_of(const struct iterate *it, enum input variable, struct totals totals) {
    vec RT = R * it->job->T;
    const vec of[] = {[IN_P] = it->job->P,
                      [IN_V] = totals.Z * RT / it->job->P,
                      [IN_T] = it->job->T,
                      [IN_H] = madd(RT, totals.h, it->ideal.h),
                      [IN_S] = R * (totals.h - totals.g + log(REFERENCE_P)) + it->ideal_s,
                      [IN_U] = madd(RT, totals.h - totals.Z, it->ideal.h)};
    return of[variable];
}

/* The change that would meet one of the pair. That of V is logarithmic, which suits a gas. */
static vec shortfall(const struct iterate *it, size_t which, struct totals totals) {
    enum input variable = it->search->pair[which];
    vec wanted = it->job->wanted[which];
    vec value = value_of(it, variable, totals);
    if (variable == IN_V) {
        vec ratio = wanted / value;
        return totals.Z * choose(above(ratio, 0), logarithm(ratio), ratio - 1.0);
    }
    if (variable == IN_P || variable == IN_T) {
        return zero();
    }
    return (wanted - value) * (1 / R) *
           (variable == IN_S ? splat(1) : it->search->states->at.inv_T);
}

static void add_entropy(struct iterate *it) {
    struct states *states = it->search->states;
    const struct model *model = it->search->batch->model;
    ideal_gas_entropies(model, it->job->T, states->weights, states->ideal_s);
    it->ideal_s = dot(it->site->z, states->ideal_s, model->count);
}

static void evaluate(struct iterate *it) {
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

/* With V given and no vapour, P is far less sure than V. This is how far ln P may be off. */
static vec pressure_doubt(const struct iterate *it) {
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

/* A phase that has become brine, or steam, takes that kind's kij. */
static void change_kinds(const struct iterate *it) {
    const struct model *model = it->search->batch->model;
    vec brines = zero();
    for (size_t k = 0; k < it->search->phases; k++) {
        member(it, k)->aqueous = choose(both(is_there(it, k), above(member(it, k)->density, DENSE)),
                                        member(it, k)->aqueous, zero());
        brines += member(it, k)->aqueous;
    }
    for (size_t k = 0; k < it->search->phases; k++) {
        struct member *phase = member(it, k);
        mask dilute = below(solute_load(model, phase->y + model->count), DILUTE_LOAD);
        vec turned = flag_of(both(both(dilute, above(phase->density, DENSE)),
                                  unless(is_there(it, k), is_set(brines))));
        phase->aqueous += turned;
        brines += turned;
    }
}

/* The share of the step to take. A phase that the step would empty is stopped at 0, and is gone if
 * it was there already. */
static vec choose_length(const struct iterate *it, const vec *unknowns, const vec *swelling,
                         vec *fractions) {
    size_t phases = it->search->phases;
    vec length = lesser(LONGEST_LN_T / magnitude(unknowns[LN_T]), splat(1));
    vec steps[FUGAX_MAX_PHASES] = {zero()};
    vec to_zero[FUGAX_MAX_PHASES];
    for (size_t k = 1; k < phases; k++) {
        steps[k] = unknowns[FRACTIONS + k - 1];
        steps[0] -= steps[k];
    }
    for (size_t k = 0; k < phases; k++) {
        mask there = is_there(it, k);
        to_zero[k] = choose(both(there, below(steps[k], 0)), -member(it, k)->fraction / steps[k],
                            splat(INFINITY));
        length = choose(there, lesser(LONGEST_LN_FREE / magnitude(swelling[k]), length), length);
        length = lesser(to_zero[k], length);
    }
    for (size_t k = 0; k < phases; k++) {
        it->job->gone[k] = choose(equal(to_zero[k], zero()), splat(1), it->job->gone[k]);
        fractions[k] = choose(at_most(to_zero[k], length), zero(),
                              madd(length, steps[k], member(it, k)->fraction));
    }
    return length;
}

/* Shares the feed among the members by their fractions and their y. */
static void share_out(const struct batch *batch, const vec *z, vec *members, size_t phases) {
    size_t count = batch->shape.count;
    vec *t = batch->plane;
    fill_vectors(t, zero(), count);
    for (size_t k = 0; k < phases; k++) {
        struct member *phase = member_at(members, count, k);
        for (size_t i = 0; i < count; i++) {
            phase->y[i] = clamp(phase->y[i], splat(-MOST_LN_K), splat(MOST_LN_K));
        }
        exponentials(phase->y, count, phase->y + count);
        add_multiple(t, phase->fraction, phase->y + count, count);
    }
    for (size_t i = 0; i < count; i++) {
        vec share = z[i] * recip(t[i]);
        for (size_t k = 0; k < phases; k++) {
            vec *x = member_at(members, count, k)->y + count;
            x[i] = greater(splat(RAREST), x[i] * share);
        }
    }
    logarithms(t, count, t);
    for (size_t k = 0; k < phases; k++) {
        struct member *phase = member_at(members, count, k);
        vec sum = sum_of(phase->y + count, count);
        vec ln_sum = logarithm(sum);
        scale_vectors(phase->y + count, count, recip(sum));
        for (size_t i = 0; i < count; i++) {
            phase->y[i] -= t[i] + ln_sum;
        }
        phase->fraction *= sum;
    }
}

/* Solves for the unknowns, and sets each phase's dx in batch->y. */
static void find_step(struct iterate *it, vec *unknowns) {
    const struct search *search = it->search;
    struct batch *batch = search->batch;
    struct response *response = &batch->response;
    struct push push = {0};
    struct pushed pushed = {.dl = batch->plane};
    response->phase_count = search->phases;
    response->downhill = it->lanes;
    response->cp = (1 / R) * it->ideal.cp;
    for (size_t k = 0; k < search->phases; k++) {
        struct responding_phase *phase = &response->phases[k];
        phase->phase = search->states->of[k].phase;
        phase->slopes = &search->states->slopes[k];
        phase->fraction = member(it, k)->fraction;
        phase->balanced = is_there(it, k);
        push.lnf[k] = batch->gradient[k];
    }
    it->job->unstable = flag_of(negate(linearise(&batch->hessians, response)));
    hold_pair(response, search->pair[0], search->pair[1]);
    apply_push(response, &push, &pushed);
    vec wanted[2];
    for (size_t which = 0; which < 2; which++) {
        wanted[which] = shortfall(it, which, it->levelled) -
                        change_in(search->pair[which], pushed.change, zero());
    }
    solve_unknowns(response, &pushed, wanted, unknowns);
    move_phases(response, &push, &pushed, unknowns, batch->y);
}

static void take_step(struct iterate *it) {
    const struct search *search = it->search;
    const struct batch *batch = search->batch;
    struct newton_job *job = it->job;
    size_t count = batch->shape.count;
    vec unknowns[SMALL];
    find_step(it, unknowns);

    /* The relative change of each free volume: by P and T, and then by the composition. */
    vec swelling[FUGAX_MAX_PHASES];
    vec fractions[FUGAX_MAX_PHASES];
    for (size_t k = 0; k < search->phases; k++) {
        const struct phase_state *state = &search->states->of[k];
        const struct mixture *mixture = &state->phase->mixture;
        swelling[k] = madd(molar_volume(&state->gibbs, mixture, BY_P),
                           madd(job->P, unknowns[LN_P], it->lack[k]),
                           molar_volume(&state->gibbs, mixture, BY_T) * job->T * unknowns[LN_T]) *
                      state->phase->r;
        for (size_t i = 0; i < count; i++) {
            batch->step[k][i] = (batch->step[k][i] - mixture->B_n[i]) * state->phase->r;
        }
    }
    vec length = choose_length(it, unknowns, swelling, fractions);
    job->doubt = choose(below(length, 1), splat(INFINITY), job->doubt);
    for (size_t k = 0; k < search->phases; k++) {
        struct member *phase = member(it, k);
        vec own_length = choose(is_there(it, k), length, zero());
        swelling[k] *= own_length;
        copy_vectors(batch->gradient[k], phase->y + count, count);
        for (size_t i = 0; i < count; i++) {
            phase->y[i] =
                madd(own_length * batch->y[k][i], recip(phase->y[count + i]), phase->y[i]);
        }
        phase->fraction = fractions[k];
    }
    if (search->phases > 1) {
        share_out(batch, it->site->z, job->members, search->phases);
    }
    for (size_t k = 0; k < search->phases; k++) {
        struct member *phase = member(it, k);
        vec change = swelling[k];
        for (size_t i = 0; i < count; i++) {
            change = madd(batch->step[k][i], phase->y[count + i] - batch->gradient[k][i], change);
        }
        change = clamp(change, splat(-2 * LONGEST_LN_FREE), splat(2 * LONGEST_LN_FREE));
        phase->free *= exponential(choose(is_there(it, k), change, zero()));
    }
    if (batch->model->traits.has_brine) {
        change_kinds(it);
    }
    vec rise = length * unknowns[LN_P];
    job->falls += flag_of(below(rise, -DEEPEST_LN_P));
    /* P is a multiplier: the phases' own pressures move by the step, whatever it is set to. */
    job->P *= choose(above(rise, 0), 1.0 + rise, exponential(greater(rise, splat(-DEEPEST_LN_P))));
    job->T *= search->pair[1] == IN_T ? splat(1) : exponential(length * unknowns[LN_T]);
    for (size_t k = 1; k < search->phases && any(is_set(job->gone[0])); k++) {
        mask lanes = unless(is_set(job->gone[0]), is_set(job->gone[k]));
        exchange(lanes, (vec *)member(it, 0), (vec *)member(it, k), batch->shape.member_size);
        exchange(lanes, &job->gone[0], &job->gone[k], 1);
    }
}

static mask is_in_range(const struct iterate *it) {
    const struct model *model = it->search->batch->model;
    const enum input *pair = it->search->pair;
    mask by_T = both(at_most(least_T(model, it->site->z), it->job->T),
                     at_most(it->job->T, splat(model->traits.caloric_range[1])));
    return both(pair[0] == IN_P ? mask_of(ALL_LANES) : between(it->job->P, LEAST_P, MOST_P),
                pair[1] == IN_T ? mask_of(ALL_LANES) : by_T);
}

/* Whether the phases that are there are distinct and within the model's domain. Several that will
 * not be tested must each be stable against small changes. */
static mask is_sound(const struct iterate *it, vec phases) {
    const struct model *model = it->search->batch->model;
    mask sound = is_in_range(it);
    if (!tests_splits(it->search->batch->request)) {
        sound = unless(sound, both(above(phases, 1), is_set(it->job->unstable)));
    }
    for (size_t k = 0; k < it->search->phases; k++) {
        const struct phase *phase = it->search->states->of[k].phase;
        mask bad =
            either(either(domain_of(model, phase).outside, meaningless(model, &phase->mixture)),
                   negate(representable(phase)));
        if (bounds_salt(model)) {
            bad = either(bad, less(greater(splat(SALT_FOR_GROWTH), it->site->most_salt),
                                   salt_excess(model, phase->mixture.x)));
        }
        sound = unless(sound, both(above(member(it, k)->fraction, 0), bad));
    }
    return both(sound, are_distinct(model, it->job->members, it->search->phases));
}

static vec potential_of(struct iterate *it) {
    const enum input *pair = it->search->pair;
    if (pair[1] == IN_T) {
        return it->totals.g - (pair[0] == IN_V ? it->totals.Z : zero());
    }
    return pair[1] == IN_S ? value_of(it, IN_H, it->totals) * (1 / (R * SCALE_T))
                           : value_of(it, IN_S, it->totals) * (-1 / R);
}

static void store_solutions(struct iterate *it, unsigned lanes) {
    const struct search *search = it->search;
    const struct batch *batch = search->batch;
    struct solution found = {.P = it->job->P, .T = it->job->T, .residual = it->job->doubt};
    mask named = no_lanes();
    for (size_t k = 0; k < search->phases; k++) {
        mask there = above(member(it, k)->fraction, 0);
        found.phases += flag_of(there);
        if (search->phases == FUGAX_MAX_PHASES) {
            named =
                either(named, both(there, is_aqueous(batch->model, search->states->of[k].phase)));
        }
    }
    if (search->pair[1] != IN_S && (search->pair[1] != IN_T || search->outer)) {
        add_entropy(it);
    }
    for (size_t which = 0; search->outer && which < 2; which++) {
        found.values[which] = value_of(it, search->outer->pair[which], it->totals);
    }
    found.potential = potential_of(it);
    unsigned crowded = lanes_of(either(above(found.phases, (double)search->most_phases),
                                       unless(above(found.phases, FUGAX_MAX_PHASES - 1), named)));
    for (lanes &= lanes_of(is_sound(it, found.phases)); lanes; lanes &= lanes - 1) {
        size_t lane = first_lane(lanes);
        struct owner to = owner_of(batch, &it->job->cell, lane);
        struct quest *quest = &search->quests[to.vector];
        double gain = quest->best->potential[to.lane] - found.potential[lane];
        if (quest->solved >> to.lane & 1) {
            bool is_trusted = found.phases[lane] > quest->best->phases[to.lane] ||
                              (found.phases[lane] == quest->best->phases[to.lane] &&
                               has_unseen_member(quest->best->members, batch->shape.count,
                                                 quest->best->phases, to.lane));
            if (gain < (is_trusted ? -1 : 1) * POTENTIAL_NOISE) {
                continue;
            }
        }
        if (crowded >> lane & 1) {
            quest->crowded |= 1U << to.lane;
            copy_lane(quest->crowded_at, to.lane, &found.P, lane, 2);
            continue;
        }
        copy_lane((vec *)quest->best, to.lane, (const vec *)&found, lane, vectors_in(sizeof found));
        for (size_t k = 0, place = 0; k < search->phases; k++) {
            if (member(it, k)->fraction[lane] > 0) {
                copy_lane((vec *)member_at(quest->best->members, batch->shape.count, place++),
                          to.lane, (const vec *)member(it, k), lane, batch->shape.member_size);
            }
        }
        quest->solved |= 1U << to.lane;
        quest->fresh |= 1U << to.lane;
        quest->adopted &= ~(1U << to.lane);
    }
}

static void step_newton(void *context, size_t first, size_t length) {
    const struct search *search = context;
    struct pool *pool = &search->batch->pool;
    for (size_t vector = first; vector < first + length; vector++) {
        struct iterate it = {search, jobs_at(pool, vector), site_at(pool, vector),
                             .residual = zero()};
        struct slot *slot = &pool->slots[vector];
        evaluate(&it);
        vec doubt = greater(it.residual, pressure_doubt(&it));
        /* A start that is good enough stays: at a critical point, a step from it is all noise. */
        mask settled =
            either(below(doubt, pool->age ? AIM : TOLERANCE), less(0.5 * it.job->doubt, doubt));
        unsigned converged = slot->active & lanes_of(both(below(it.residual, TOLERANCE), settled));
        it.job->doubt = doubt;
        if (converged) {
            store_solutions(&it, converged);
        }
        mask alive = both(below(it.residual, INFINITY), below(it.job->falls, MOST_FALLS));
        unsigned going =
            pool->age < MOST_ITERATIONS ? slot->active & lanes_of(alive) & ~converged : 0;
        for (unsigned lanes = search->batch->counts_steps ? slot->active & ~going : 0; lanes;
             lanes &= lanes - 1) {
            struct owner to = owner_of(search->batch, &it.job->cell, first_lane(lanes));
            ((double *)&to.cell->split_iterations)[to.lane] += pool->age + 1;
        }
        slot->active = going;
        if (going) {
            it.lanes = mask_of(going);
            take_step(&it);
        }
    }
}

void begin_newton(struct search *search, size_t phases) {
    const struct shape *shape = &search->batch->shape;
    search->phases = phases;
    search->batch->pool.work =
        (struct work){step_newton,
                      search,
                      1,
                      vectors_in(sizeof(struct newton_job)) + phases * shape->member_size,
                      vectors_in(sizeof(struct site)) + shape->count,
                      YOUTH};
}

void add_newton(const struct search *search, size_t vector, unsigned lanes, vec P, vec T) {
    struct batch *batch = search->batch;
    const struct site *site = batch->cells[vector].site;
    const vec *wanted = search->quests[vector].wanted;
    struct newton_job *job = add_jobs(&batch->pool, lanes, (const vec *)site);
    *job = (struct newton_job){cell_indices(vector),
                               {wanted[0], wanted[1]},
                               search->pair[0] == IN_P ? wanted[0] : P,
                               search->pair[1] == IN_T ? wanted[1] : T,
                               .doubt = splat(INFINITY)};
    copy_vectors(job->members, batch->guess, search->phases * batch->shape.member_size);
    if (search->phases > 1) {
        share_out(batch, site->z, job->members, search->phases);
    }
}
