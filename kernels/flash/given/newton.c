/* Newton's method on T, P, and each phase's fraction, composition and volume together. The given
 * pair changes two rows of response.h.
 *
 * A phase's volume is a variable, and its own pressure meets the cell's only at the end. So no root
 * is chosen, and a pure fluid boils or passes its critical point like any other. After each step
 * the feed is shared out anew, so the material balance always holds. */
#include "iterate.h"

enum { MOST_ITERATIONS = 40, MOST_FALLS = 8, YOUTH = 4 };

/* The iteration goes on to this, as long as round-off lets it. */
#define AIM 1e-12

/* The longest steps, in ln T, in the logarithm of a free volume, and down in ln P. */
#define LONGEST_LN_T 0.15
#define LONGEST_LN_FREE 1.0
#define DEEPEST_LN_P 2.0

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

static void step_newton(void *context, size_t first, size_t length) {
    const struct search *search = context;
    struct pool *pool = &search->batch->pool;
    for (size_t vector = first; vector < first + length; vector++) {
        struct iterate it = {search, jobs_at(pool, vector), site_at(pool, vector),
                             .residual = zero()};
        struct slot *slot = &pool->slots[vector];
        find_residual(&it);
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
