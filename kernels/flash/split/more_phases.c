/* Three or four phases: minimises the Gibbs energy over each phase's y, with the fractions from
 * fractions.h. A phase whose fraction is 0 goes on as a trial phase would, and may come back.
 *
 * A step is successive substitution at first, and then Newton's for G in the amounts, from
 * response.h (Michelsen, Fluid Phase Equilib. 9 (1982) 21). */
#include "fractions.h"
#include "job.h"
#include "kernels/flash/members.h"

enum { SUBSTITUTIONS = 2 };

/* Two phases this close are about to merge, and the smaller one is given up. */
#define MERGING (10 * SAME_PHASE)

/* These follow a split_job. */
struct iterated_phase {
    vec fraction, aqueous, given_up;
    vec y[]; /* the last accepted point, and then the step */
};

static size_t phase_size(size_t count) {
    return vectors_in(sizeof(struct iterated_phase)) + 2 * count;
}

size_t more_phase_size(size_t count, size_t phases) {
    return vectors_in(sizeof(struct split_job)) + phases * phase_size(count);
}

static struct iterated_phase *phase_at(struct split_job *job, size_t count, size_t k) {
    return (struct iterated_phase *)((vec *)(job + 1) + k * phase_size(count));
}

void start_more_phases(const struct splits *splits, struct split_job *job) {
    size_t count = splits->batch->shape.count;
    for (size_t k = 0; k < splits->phases; k++) {
        const struct member *guess = member_at(splits->batch->guess, count, k);
        struct iterated_phase *phase = phase_at(job, count, k);
        *phase = (struct iterated_phase){guess->fraction, guess->aqueous, zero()};
        copy_vectors(phase->y, guess->y, count);
        fill_vectors(phase->y + count, zero(), count);
    }
}

/* The first phase is the one that the others are compared with, so it must be there. */
static void lead_with_present(const struct splits *splits, struct split_job *job, vec *fractions) {
    struct batch *batch = splits->batch;
    size_t count = batch->shape.count;
    for (size_t k = 1; k < splits->phases && any(equal(fractions[0], zero())); k++) {
        mask lanes = both(equal(fractions[0], zero()), above(fractions[k], 0));
        exchange(lanes, (vec *)phase_at(job, count, 0), (vec *)phase_at(job, count, k),
                 phase_size(count));
        exchange(lanes, batch->y[0], batch->y[k], count);
        exchange(lanes, batch->evaluation.x[0], batch->evaluation.x[k], count);
        exchange(lanes, fractions, fractions + k, 1);
    }
}

/* Sets the phases in evaluation and in batch->found. Gives the lanes that have fractions. */
static mask set_phases(const struct splits *splits, struct split_job *job, const struct site *site,
                       mask lanes) {
    struct batch *batch = splits->batch;
    size_t count = batch->shape.count;
    vec *const *K = batch->evaluation.x;
    vec fractions[FUGAX_MAX_PHASES];
    for (size_t k = 0; k < splits->phases; k++) {
        const struct iterated_phase *phase = phase_at(job, count, k);
        mask given_up = is_set(phase->given_up);
        for (size_t i = 0; i < count; i++) { /* a unit less keeps a phase out */
            batch->y[k][i] =
                trial_point(&job->descent, phase->y[i], phase->y[count + i]) - phase->given_up;
        }
        exponentials(batch->y[k], count, K[k]);
        fractions[k] = choose(given_up, zero(), phase->fraction);
    }
    lanes = find_fractions(&(struct fraction_problem){site->z, K, count, splits->phases}, lanes,
                           fractions);
    lead_with_present(splits, job, fractions);
    vec *ln_t = batch->plane;
    for (size_t i = 0; i < count; i++) {
        ln_t[i] = zero();
        for (size_t k = 0; k < splits->phases; k++) {
            ln_t[i] = madd(fractions[k], K[k][i], ln_t[i]);
        }
        vec share = site->z[i] * recip(ln_t[i]);
        for (size_t k = 0; k < splits->phases; k++) {
            K[k][i] = greater(splat(RAREST), K[k][i] * share);
        }
    }
    logarithms(ln_t, count, ln_t);
    for (size_t k = 0; k < splits->phases; k++) {
        struct member *member = member_at(batch->found, count, k);
        vec sum = sum_of(K[k], count);
        vec ln_sum = logarithm(sum);
        scale_vectors(K[k], count, recip(sum));
        for (size_t i = 0; i < count; i++) {
            member->y[i] = batch->y[k][i] - ln_t[i] - ln_sum;
            member->y[count + i] = K[k][i];
        }
        member->fraction = fractions[k] * sum;
        set_conditions(&batch->evaluation, k, site, is_set(phase_at(job, count, k)->aqueous));
    }
    return lanes;
}

/* Sets batch->plane to the phases' mean ln f, and each one's step of substitution towards it. */
static struct split_point objective_and_gradient(const struct splits *splits, struct split_job *job,
                                                 const struct site *site, vec *largest_y) {
    struct batch *batch = splits->batch;
    size_t count = batch->shape.count;
    struct split_point point = {
        .size = splat(INFINITY), .least_fraction = splat(1), .usable = mask_of(ALL_LANES)};
    weigh_plane(batch, site->z, batch->found, splits->phases, batch->evaluation.lnphi);
    for (size_t i = 0; i < count; i++) {
        point.gibbs = madd(site->z[i], batch->plane[i] - plane_of(site, count)[i], point.gibbs);
    }
    for (size_t k = 0; k < splits->phases; k++) {
        const struct phase *phase = &batch->evaluation.phases[k];
        struct member *member = member_at(batch->found, count, k);
        mask there = above(member->fraction, 0);
        describe_member(phase, member->fraction, member);
        for (size_t i = 0; i < count; i++) {
            batch->gradient[k][i] =
                batch->plane[i] - (member->y[i] + batch->evaluation.lnphi[k][i]);
        }
        vec residual = drop_bounded(member->y, batch->gradient[k], count);
        point.residual = choose(there, greater(point.residual, 2.0 * residual), point.residual);
        point.least_fraction =
            choose(there, lesser(member->fraction, point.least_fraction), point.least_fraction);
        *largest_y = greater(largest_magnitude(member->y, count), *largest_y);
        if (batch->model->traits.has_fitted_range) {
            point.usable = unless(point.usable, leaves_domain(batch, job, site, phase, there));
        }
    }
    return point;
}

/* Gives the least separation of two phases that are there. A phase that nears another is given up.
 */
static vec watch_merging(const struct splits *splits, struct split_job *job) {
    size_t count = splits->batch->shape.count;
    vec least = splat(MOST_LN_K);
    for (size_t k = 1; k < splits->phases; k++) {
        for (size_t l = 0; l < k; l++) {
            const struct member *a = member_at(splits->batch->found, count, k);
            const struct member *b = member_at(splits->batch->found, count, l);
            vec apart = separation(a, b, count);
            least = choose(above(lesser(a->fraction, b->fraction), 0), lesser(apart, least), least);
            mask merging = below(apart, MERGING);
            mask smaller = less(b->fraction, a->fraction);
            vec *flags[] = {&phase_at(job, count, k)->given_up, &phase_at(job, count, l)->given_up};
            *flags[0] = choose(unless(merging, smaller), splat(1), *flags[0]);
            *flags[1] = choose(both(merging, smaller), splat(1), *flags[1]);
        }
    }
    return least;
}

/* Turns the steps of substitution into Newton's in these lanes. Gives their length. */
static vec newton_step(const struct splits *splits, mask lanes, vec size) {
    struct batch *batch = splits->batch;
    struct response *response = &batch->response;
    size_t count = batch->shape.count;
    struct push push = {0};
    response->phase_count = splits->phases;
    response->downhill = lanes;
    for (size_t k = 0; k < splits->phases; k++) {
        struct responding_phase *phase = &response->phases[k];
        phase->phase = &batch->evaluation.phases[k];
        phase->slopes = NULL;
        phase->fraction = member_at(batch->found, count, k)->fraction;
        phase->balanced = above(phase->fraction, 0);
        for (size_t i = 0; k && i < count; i++) {
            batch->y[k][i] = batch->gradient[0][i] - batch->gradient[k][i];
        }
        push.lnf[k] = batch->y[k];
    }
    struct pushed pushed = {.dl = batch->y[0]};
    vec unknowns[SMALL];
    linearise(&batch->hessians, response);
    hold_pair(response, IN_P, IN_T);
    apply_push(response, &push, &pushed);
    solve_unknowns(response, &pushed, (vec[]){zero(), zero()}, unknowns);
    move_phases(response, &push, &pushed, unknowns, batch->step);
    vec reach = zero();
    for (size_t k = 0; k < splits->phases; k++) {
        mask moves = both(lanes, response->phases[k].balanced);
        for (size_t i = 0; i < count; i++) {
            vec step = batch->step[k][i] * recip(batch->evaluation.x[k][i]);
            batch->gradient[k][i] = choose(moves, step, batch->gradient[k][i]);
            reach = choose(moves, greater(magnitude(step), reach), reach);
        }
    }
    return choose(lanes, lesser(LONGEST_SPLIT_STEP * size * recip(reach), splat(1)), splat(1));
}

static void iterate(const struct splits *splits, size_t vector) {
    struct batch *batch = splits->batch;
    size_t count = batch->shape.count;
    struct slot *slot = &batch->pool.slots[vector];
    struct split_job *job = jobs_at(&batch->pool, vector);
    const struct site *site = site_at(&batch->pool, vector);
    unsigned age = batch->pool.age;

    mask has_fractions = set_phases(splits, job, site, mask_of(slot->active));
    evaluate_roots(&batch->evaluation, splits->phases);
    vec largest_y = zero();
    struct split_point point = objective_and_gradient(splits, job, site, &largest_y);
    point.usable = both(point.usable, has_fractions);
    point.size = watch_merging(splits, job);
    struct split_verdict verdict = test_split(job, &point, largest_y, age);
    mask by_newton =
        both(mask_of(slot->active), takes_newton(job, verdict, point.residual, age, SUBSTITUTIONS));
    vec length = any(by_newton) ? newton_step(splits, by_newton, point.size) : splat(1);

    advance(&job->descent, verdict.accepted, point.gibbs, point.residual, length);
    for (size_t k = 0; k < splits->phases; k++) {
        const struct member *member = member_at(batch->found, count, k);
        struct iterated_phase *phase = phase_at(job, count, k);
        phase->fraction = choose(verdict.accepted, member->fraction, phase->fraction);
        copy_lanes(verdict.accepted, phase->y, member->y, count);
        copy_lanes(verdict.accepted, phase->y + count, batch->gradient[k], count);
    }

    unsigned converged = slot->active & lanes_of(verdict.converged);
    unsigned finished = converged | (slot->active & lanes_of(retreat(job, verdict.accepted, age)));
    if (converged) {
        store_split(batch, job, splits->phases, converged);
    }
    count_split(batch, job, finished);
    slot->active &= ~finished;
}

void step_more_phases(void *context, size_t first, size_t length) {
    for (size_t vector = first; vector < first + length; vector++) {
        iterate(context, vector);
    }
}
