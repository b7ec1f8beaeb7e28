/* Minimises the Gibbs energy over ln K, with the shares from Rachford-Rice. With t = L + V K,
 * x = z/t and y = K x:
 *
 *   g_i = ln K_i + ln phi_i(y) - ln phi_i(x)
 *   G   = sum z_i (ln phi_i(x) - ln phi_i(z) - ln t_i) + V sum y_i g_i
 *
 * A step is -g at first (successive substitution), and then Newton's for G in the amounts, mapped
 * to ln K. With u = x y/z and J = d ln phi/dn:
 *
 *   (diag(1/u) - 1 + L J(y) + V J(x)) w = -g,   d ln K = w/u - sum w */
#include "split.h"

#include "kernels/numerics/cholesky.h"

#include "pool.h"
#include "probe.h"
#include "rachford_rice.h"

/* Near a tricritical point G has a long, flat and curved valley, which takes hundreds of steps. */
enum { SUBSTITUTIONS = 1, MOST_ITERATIONS = 2000 };

/* The largest difference in ln f that a reported split may have. */
#define TOLERANCE 5e-11

struct point {
    struct shares shares;
    vec gibbs, residual;
};

/* Turns y from K into mole fractions. */
INLINE void compose(const vec *z, vec V, vec L, size_t count, vec *restrict x, vec *restrict y) {
    for (size_t i = 0; i < count; i++) {
        x[i] = z[i] * recip(madd(V, y[i], L));
        y[i] *= x[i];
    }
}

void compose_phases(const struct batch *batch, const struct cell *cell, vec *x, vec *y) {
    for (size_t i = 0; i < batch->count; i++) {
        y[i] = exponential(cell->arrays[batch->at.lnK + i]);
    }
    compose(cell->arrays + batch->at.z, cell->split.V, cell->split.L, batch->count, x, y);
}

/* Sets probes 2k and 2k + 1 to x and y, and starts the Gibbs energy. */
INLINE void propose(struct batch *batch, size_t count, size_t vector, size_t k,
                    struct point *point) {
    const struct job *job = job_at(batch, vector);
    struct probes *probes = &batch->probes;
    const vec *z = job->arrays + batch->at.z;
    vec *lnK = batch->lnK[k];
    vec *K = probes->x[2 * k + 1];
    for (size_t i = 0; i < count; i++) {
        lnK[i] = proposed_lnK(job, &batch->at, i);
    }
    for (size_t i = 0; i < count; i++) {
        K[i] = exponential(lnK[i]);
    }
    point->shares =
        rachford_rice(z, K, count, mask_of(batch->pool.active[vector]), job->split.V, job->split.L);
    vec *ln_t = batch->gradient[k];
    for (size_t i = 0; i < count; i++) {
        ln_t[i] = logarithm(madd(point->shares.V, K[i], point->shares.L));
    }
    compose(z, point->shares.V, point->shares.L, count, probes->x[2 * k], K);
    aim_probe(probes, 2 * k, job->arrays, job->p, job->inv_p);
    aim_probe(probes, 2 * k + 1, job->arrays, job->p, job->inv_p);
}

/* Also sets the step of successive substitution. */
INLINE void measure(const struct batch *batch, size_t count, const struct job *job, size_t k,
                    struct point *point, vec *restrict step) {
    const struct probes *probes = &batch->probes;
    const vec *z = job->arrays + batch->at.z;
    const vec *plane = job->arrays + batch->at.plane;
    const vec *ln_t = batch->gradient[k];
    vec in_x = zero();
    vec in_y = zero();
    point->residual = zero();
    for (size_t i = 0; i < count; i++) {
        vec lnphi_x = probes->lnphi[2 * k][i];
        step[i] = (lnphi_x - probes->lnphi[2 * k + 1][i]) - batch->lnK[k][i];
        in_x = madd(z[i], (lnphi_x - plane[i]) - ln_t[i], in_x);
        in_y = nmadd(probes->x[2 * k + 1][i], step[i], in_y);
        point->residual = greater(magnitude(step[i]), point->residual);
    }
    point->gibbs = madd(point->shares.V, in_y, in_x);
}

/* Turns the step of successive substitution into Newton's in these lanes. Gives its length. */
INLINE vec newton_step(const struct batch *batch, size_t count, size_t k, struct shares shares,
                       mask lanes, vec size, vec *restrict step) {
    const struct probes *probes = &batch->probes;
    vec *inv_u = batch->gradient[k];
    vec *w = batch->other_row;
    vec weights[2] = {shares.V, shares.L};
    sum_jacobians(batch, &probes->phases[2 * k], weights, 2, -1, batch->matrix);
    for (size_t i = 0; i < count; i++) {
        vec x = probes->x[2 * k][i];
        vec y = probes->x[2 * k + 1][i];
        inv_u[i] = madd(shares.V, recip(x), shares.L * recip(y));
    }
    solve_downhill(&(struct newton_system){batch->matrix, inv_u, step, count, batch->other_matrix},
                   lanes, w);
    vec sum = sum_of(w, count);
    vec reach = zero();
    for (size_t i = 0; i < count; i++) {
        step[i] = choose(lanes, madd(w[i], inv_u[i], -sum), step[i]);
        reach = greater(magnitude(step[i]), reach);
    }
    return choose(lanes, lesser(0.7 * size * recip(reach), splat(1)), splat(1));
}

/* Near a critical point, or with a tiny phase, a gradient within the tolerance still leaves the
 * shares open, so the iteration goes on towards round-off. */
INLINE mask has_converged(const struct job *job, const struct point *point, vec size) {
    vec wanted = lesser(1e-7 * (size * size) * (size * size),
                        1e-4 * lesser(point->shares.V, point->shares.L));
    mask at_noise =
        either(less(0.5 * job->residual, point->residual), below(point->residual, 2e-15));
    return both(below(point->residual, TOLERANCE), either(less(point->residual, wanted), at_noise));
}

static void record_split(struct job *job, const struct probes *probes, size_t k, mask accepted,
                         const struct point *point) {
    struct split split = {point->shares.V,
                          point->shares.L,
                          point->gibbs,
                          {nature_of(probes, 2 * k), nature_of(probes, 2 * k + 1)}};
    for (size_t field = 0; field < sizeof split / sizeof(vec); field++) {
        ((vec *)&job->split)[field] =
            choose(accepted, ((vec *)&split)[field], ((vec *)&job->split)[field]);
    }
}

/* A split from a guess must be plainly better than what its cell has. One from a trial phase is
 * known to be better, even where round-off hides it. */
static void retire(const struct batch *batch, const struct job *job, unsigned lanes,
                   unsigned converged) {
    for (; lanes; lanes &= lanes - 1) {
        size_t lane = first_lane(lanes);
        struct owner to = owner_of(batch, job, lane);
        struct cell *cell = to.cell;
        cell->split_iterations[to.lane] += batch->pool.age + 1;
        bool better =
            job->guessed[lane] == 0 || job->value[lane] < cell->split.gibbs[to.lane] - 1e-12;
        if (converged >> lane & 1 && better) {
            copy_lane((vec *)&cell->split, to.lane, (const vec *)&job->split, lane,
                      sizeof cell->split / sizeof(vec));
            copy_lane(cell->arrays + batch->at.lnK, to.lane, job->arrays + batch->at.lnK, lane,
                      batch->count);
            cell->divided |= 1U << to.lane;
            cell->improved |= 1U << to.lane;
        }
    }
}

/* Far past its fitted range, Bowers-Helgeson has deep minima with no meaning. A split may end
 * there, and is then marked, but must not be sought there in place of another. Which of them a
 * split finds depends on its start, so a warm start must stay within the range. */
static mask too_salty(const struct batch *batch, const struct job *job, size_t k) {
    const struct model *model = batch->model;
    vec most = greater(salt_excess(model, job->arrays + batch->at.z),
                       choose(below(job->guessed, INFINITY), splat(1), splat(1.5)));
    vec saltier = greater(salt_excess(model, batch->probes.x[2 * k]),
                          salt_excess(model, batch->probes.x[2 * k + 1]));
    return both(above(job->guessed, 0), less(most, saltier));
}

INLINE void judge(struct batch *batch, size_t count, size_t vector, size_t k, struct point *point) {
    const struct fields *at = &batch->at;
    struct job *job = job_at(batch, vector);
    unsigned age = batch->pool.age;
    mask active = mask_of(batch->pool.active[vector]);
    vec *step = batch->row;
    measure(batch, count, job, k, point, step);
    vec size = largest_magnitude(batch->lnK[k], count);
    mask accepted = both(point->shares.inside, descends(job, point->gibbs, point->residual, size));
    if (bounds_salt(batch->model)) {
        accepted = unless(accepted, too_salty(batch, job, k));
    }
    if (age == 0) {
        accepted =
            unless(accepted, both(above(job->guessed, 0), less(job->guessed, point->residual)));
    }
    mask converged = both(accepted, has_converged(job, point, size));

    mask by_newton = both(active, unless(accepted, converged));
    if (age < SUBSTITUTIONS) {
        by_newton = both(by_newton, below(point->residual, 0.1));
    }
    /* A step that was cut short has left the valley floor, and substitution leads back to it. */
    by_newton = unless(by_newton, below(job->length, 1));
    vec length = any(by_newton) ? newton_step(batch, count, k, point->shares, by_newton, size, step)
                                : splat(1);
    advance(job, at, count, accepted, point->gibbs, point->residual, batch->lnK[k], step, length);
    record_split(job, &batch->probes, k, accepted, point);

    /* A rejected point ends a split that is good enough, or has nowhere to retreat to. */
    mask good = below(job->residual, TOLERANCE);
    mask hopeless = either(above(job->value * job->guessed, 0), below(job->length, 1e-12));
    mask done = either(converged, unless(either(good, hopeless), accepted));
    unsigned finished = lanes_of(age < MOST_ITERATIONS ? both(active, done) : active);
    if (finished) {
        mask distinct = either(
            above(largest_magnitude(job->arrays + at->lnK, count), 1e-5),
            above(magnitude(job->split.natures[0].packing - job->split.natures[1].packing), 1e-5));
        retire(batch, job, finished, lanes_of(both(good, distinct)));
        batch->pool.active[vector] &= ~finished;
    }
}

INLINE void step_strip(struct batch *batch, size_t count, size_t first, size_t length) {
    struct point points[STRIP / 2];
    for (size_t k = 0; k < length; k++) {
        propose(batch, count, first + k, k, &points[k]);
    }
    evaluate_pairs(batch, &batch->probes, length, 0);
    for (size_t k = 0; k < length; k++) {
        judge(batch, count, first + k, k, &points[k]);
    }
}

static void step_splits(struct batch *batch, size_t first, size_t length) {
    WITH_COUNT(batch->count, step_strip(batch, COUNT, first, length));
}

static const struct iteration SPLITS = {step_splits, STRIP / 2, false, false};

void add_split_from_trial(struct batch *batch, size_t vector, unsigned lanes) {
    const struct fields *at = &batch->at;
    const struct cell *cell = cell_at(batch, vector);
    struct job *job = add_job(batch, &SPLITS, vector, lanes, cell->arrays);
    /* A feed that was taken as brine may change its kij, and so its Gibbs energy, as it splits. */
    job->value = choose(above(cell->split.natures[0].aqueous, 0), splat(INFINITY), zero());
    for (size_t i = 0; i < batch->count; i++) {
        job->arrays[at->lnK + i] = cell->arrays[at->trial_lnK + i];
        job->arrays[at->step + i] = cell->arrays[at->step + i] - cell->tpd;
    }
}

void add_split_from_guess(struct batch *batch, size_t vector, unsigned lanes, const vec *lnK,
                          double most_residual) {
    struct job *job = add_job(batch, &SPLITS, vector, lanes, cell_at(batch, vector)->arrays);
    job->value = splat(INFINITY);
    job->guessed = splat(most_residual);
    for (size_t i = 0; i < batch->count; i++) {
        job->arrays[batch->at.lnK + i] = lnK[i];
        job->arrays[batch->at.step + i] = zero();
    }
}

void run_splits(struct batch *batch) {
    run_pool(batch, &SPLITS);
}
