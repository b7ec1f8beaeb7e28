/* Michelsen's stability test (Fluid Phase Equilib. 9 (1982) 1). For a trial phase w against z:
 *
 *   r_i = ln(w_i/z_i) + ln phi_i(w) - ln phi_i(z),   tpd = sum w_i r_i,   gradient g_i = r_i - tpd
 *
 * A step in ln(w/z) is -g at first (successive substitution), and then Newton's dw/w, with
 * (diag(1/w) + d ln phi/dn) dw = -g. */
#include "trial.h"

#include "approach.h"
#include "kernels/numerics/cholesky.h"
#include "model_limits.h"
#include "probe.h"

enum { FORCED_ROOT_STEPS = 2, SUBSTITUTIONS = 3, MOST_ITERATIONS = 200 };

/* Below these a distance proves instability: just clear of round-off for a feed, and clear of the
 * split's own tolerance for a split. */
#define FEED_THRESHOLD (-5e-14)
#define SPLIT_THRESHOLD (-5e-9)

INLINE void propose(struct batch *batch, size_t count, const struct job *job, size_t k) {
    const struct model *model = batch->model;
    const vec *z = job->arrays + batch->at.z;
    vec *lnK = batch->lnK[k];
    vec *w = batch->probes.x[k];
    for (size_t i = 0; i < count; i++) {
        lnK[i] = proposed_lnK(job, &batch->at, i);
    }
    for (size_t i = 0; i < count; i++) {
        w[i] = exponential(lnK[i]) * z[i];
    }
    if (bounds_salt(model)) {
        limit_salt(batch, job, lnK, w);
    }
    aim_probe(&batch->probes, k, job->arrays, job->p, job->inv_p);
    if (batch->pool.age < FORCED_ROOT_STEPS) {
        batch->probes.phases[k].want_liquid = below(job->root, 0);
        batch->probes.phases[k].want_vapor = above(job->root, 0);
    }
}

INLINE void normalise(size_t count, vec *restrict lnK, vec *restrict w) {
    vec sum = zero();
    for (size_t i = 0; i < count; i++) {
        sum += w[i];
    }
    vec ln_sum = logarithm(sum);
    vec inv_sum = recip(sum);
    for (size_t i = 0; i < count; i++) {
        w[i] *= inv_sum;
        lnK[i] -= ln_sum;
    }
}

/* Sets Newton's step and the fall in tpd that it promises. Gives the lanes where tpd is convex. */
INLINE mask newton_step(const struct batch *batch, size_t count, size_t k,
                        const struct point *point, mask lanes, vec *restrict step, vec *gain) {
    vec *inv_w = batch->probes.lnphi[k];
    vec weight = splat(1);
    sum_jacobians(batch, &batch->probes.phases[k], &weight, 1, 0, batch->matrix);
    for (size_t i = 0; i < count; i++) {
        inv_w[i] = recip(point->w[i]);
    }
    if (any(point->at_salt_limit)) {
        hold_salt_ratio(batch->model, point->at_salt_limit, point->w, batch->matrix);
    }
    mask convex = solve_downhill(
        &(struct newton_system){batch->matrix, inv_w, batch->row, count, batch->other_matrix},
        lanes, step);
    *gain = 0.5 * dot(batch->row, step, count);
    for (size_t i = 0; i < count; i++) {
        step[i] *= inv_w[i];
    }
    return convex;
}

static void retire(const struct batch *batch, const struct job *job, unsigned lanes,
                   unsigned unstable) {
    const struct fields *at = &batch->at;
    unsigned age = batch->pool.age;
    for (; lanes; lanes &= lanes - 1) {
        size_t lane = first_lane(lanes);
        struct owner to = owner_of(batch, job, lane);
        struct cell *cell = to.cell;
        double tpd = job->value[lane];
        cell->stability_iterations[to.lane] += age + 1;
        cell->shadowed |= (unsigned)(job->shadowed[lane] > 0) << to.lane;
        cell->unsure |= (unsigned)(age >= MOST_ITERATIONS) << to.lane;
        /* The trial's number settles a tie, since the order of finishing depends on other cells. */
        if (unstable >> lane & 1 &&
            (tpd < cell->tpd[to.lane] ||
             (tpd == cell->tpd[to.lane] && job->trial[lane] < cell->trial[to.lane]))) {
            cell->tpd[to.lane] = tpd;
            cell->trial[to.lane] = job->trial[lane];
            copy_lane(cell->arrays + at->trial_lnK, to.lane, job->arrays + at->lnK, lane,
                      batch->count);
            copy_lane(cell->arrays + at->step, to.lane, job->arrays + at->step, lane, batch->count);
        }
    }
}

INLINE struct point measure(const struct batch *batch, size_t count, const struct job *job,
                            size_t k) {
    const vec *plane = job->arrays + batch->at.plane;
    const vec *lnphi = batch->probes.lnphi[k];
    vec *restrict gradient = batch->gradient[k];
    vec *restrict step = batch->row;
    struct point point = {batch->lnK[k], batch->probes.x[k],
                          gradient,      zero(),
                          zero(),        packing_of(&batch->probes.phases[k]),
                          no_lanes()};
    for (size_t i = 0; i < count; i++) {
        gradient[i] = point.lnK[i] + (lnphi[i] - plane[i]);
        point.tpd = madd(point.w[i], gradient[i], point.tpd);
    }
    if (bounds_salt(batch->model)) {
        point.at_salt_limit = follow_salt_limit(batch->model, job, point.w, gradient);
    }
    for (size_t i = 0; i < count; i++) {
        gradient[i] -= point.tpd;
        step[i] = -gradient[i];
        point.residual = greater(magnitude(gradient[i]), point.residual);
    }
    return point;
}

INLINE void judge(struct batch *batch, size_t count, size_t vector, size_t k) {
    const struct iteration *iteration = batch->iteration;
    const struct fields *at = &batch->at;
    struct job *job = job_at(batch, vector);
    unsigned age = batch->pool.age;
    mask active = mask_of(batch->pool.active[vector]);
    struct point point = measure(batch, count, job, k);
    vec size = largest_magnitude(point.lnK, count);
    mask accepted = descends(job, point.tpd, point.residual, size);

    struct approach to_feed = approach(&point, job->arrays + at->z, NULL, job->packing[0], count);
    mask trivial = falls_into(to_feed);
    struct approach to_twin = to_feed;
    if (iteration->twin) {
        to_twin = approach(&point, job->arrays + at->twin_x, job->arrays + at->twin_lnK,
                           job->packing[1], count);
        trivial = either(trivial, falls_into(to_twin));
    }
    /* At the feed itself, tpd is round-off alone, which a dense liquid's can be far above. */
    vec threshold = iteration->twin ? splat(SPLIT_THRESHOLD)
                                    : choose(below(to_feed.distance, 1e-10), splat(-1e-11),
                                             splat(FEED_THRESHOLD));
    mask settled =
        either(both(trivial, at_most(threshold, point.tpd)), below(point.residual, 1e-11));
    if (!iteration->to_minimum) {
        settled =
            either(settled, unless(below(point.tpd, PLAINLY_UNSTABLE), doubtful_brine(batch, k)));
    }

    vec *step = batch->row;
    vec length = splat(1);
    mask going = both(active, unless(accepted, settled));
    if (age >= SUBSTITUTIONS && any(going)) {
        vec gain;
        step = batch->other_row;
        mask convex = newton_step(batch, count, k, &point, going, step, &gain);
        vec reach = largest_magnitude(step, count);
        length = lesser(1.2 * size * recip(reach), length);
        mask aimed = close_in(&point, to_feed, step, count, &length);
        if (iteration->twin) {
            aimed = either(aimed, close_in(&point, to_twin, step, count, &length));
        }
        aimed = both(both(aimed, going), convex);
        trivial = either(trivial, aimed);
        mask close = both(convex, less(reach, 0.2 * lesser(size, splat(1))));
        mask stays_above = less(threshold, nmadd(splat(4), gain, point.tpd));
        mask stays_below =
            iteration->to_minimum ? no_lanes() : less(madd(splat(100), gain, point.tpd), threshold);
        settled = either(either(settled, aimed), both(close, either(stays_above, stays_below)));
        /* A finished trial hands its gradient on. */
        for (size_t i = 0; i < count; i++) {
            step[i] = choose(settled, -point.gradient[i], step[i]);
        }
    }
    advance(job, at, count, accepted, point.tpd, point.residual, point.lnK, step, length);

    /* A trial that cannot descend is at a minimum, to round-off or at the edge of the model. */
    mask stalled = unless(
        below(job->length * largest_magnitude(job->arrays + at->step, count), 1e-9), accepted);
    mask left_brine = age >= SUBSTITUTIONS ? leaves_brine(batch, job, k, accepted) : no_lanes();
    mask done = either(either(both(accepted, settled), stalled), left_brine);
    job->shadowed = choose(either(batch->probes.phases[k].three_roots, unless(done, trivial)),
                           splat(1), job->shadowed);
    unsigned finished = lanes_of(age < MOST_ITERATIONS ? both(active, done) : active);

    retire(batch, job, finished, lanes_of(unless(less(job->value, threshold), left_brine)));
    batch->pool.active[vector] &= ~finished;
}

INLINE void step_strip(struct batch *batch, size_t count, size_t first, size_t length) {
    for (size_t k = 0; k < length; k++) {
        propose(batch, count, job_at(batch, first + k), k);
    }
    for (size_t k = 0; k < length; k++) {
        normalise(count, batch->lnK[k], batch->probes.x[k]);
    }
    evaluate_probes(batch, &batch->probes, length);
    for (size_t k = 0; k < length; k++) {
        judge(batch, count, first + k, k);
    }
}

void step_trials(struct batch *batch, size_t first, size_t length) {
    WITH_COUNT(batch->count, step_strip(batch, COUNT, first, length));
}
