/* Two phases: minimises the Gibbs energy over ln K (Michelsen, Fluid Phase Equilib. 9 (1982) 21),
 * with the fractions from Rachford-Rice. With t = L + V K, x = z/t and y = K x:
 *
 *   g_i = ln K_i + ln phi_i(y) - ln phi_i(x)
 *   G   = sum z_i (ln phi_i(x) - plane_i - ln t_i) + V sum y_i g_i
 *
 * A step is -g at first (successive substitution), and then Newton's for G in the amounts, mapped
 * to ln K. With u = x y/z and J = d ln phi/dn:
 *
 *   (diag(1/u) - 1 + L J(y) + V J(x)) w = -g,   d ln K = w/u - sum w */
#include "job.h"
#include "rachford_rice.h"

enum { SUBSTITUTIONS = 1 };

struct two_phase_job {
    struct split_job common;
    vec V, L, aqueous[2];
    vec ln_K[]; /* the last accepted point, and then the step */
};

size_t two_phase_size(size_t count) {
    return vectors_in(sizeof(struct two_phase_job)) + 2 * count;
}

void start_two_phases(const struct batch *batch, struct split_job *common, const vec *step) {
    size_t count = batch->shape.count;
    struct two_phase_job *job = (struct two_phase_job *)common;
    const struct member *x = member_at(batch->guess, count, 0);
    const struct member *y = member_at(batch->guess, count, 1);
    job->L = x->fraction;
    job->V = y->fraction;
    job->aqueous[0] = x->aqueous;
    job->aqueous[1] = y->aqueous;
    for (size_t i = 0; i < count; i++) {
        job->ln_K[i] = y->y[i] - x->y[i];
        job->ln_K[count + i] = step ? step[i] : zero();
    }
}

/* Job k has phases 2k and 2k + 1 of the evaluation, and rows 2k for ln K and 2k + 1 for ln t. */
INLINE struct rachford_rice set_K(struct batch *batch, size_t count, size_t vector, size_t k) {
    const struct two_phase_job *job = jobs_at(&batch->pool, vector);
    vec *ln_K = batch->y[2 * k];
    for (size_t i = 0; i < count; i++) {
        ln_K[i] = trial_point(&job->common.descent, job->ln_K[i], job->ln_K[count + i]);
    }
    exponentials(ln_K, count, batch->evaluation.x[2 * k + 1]);
    return (struct rachford_rice){site_at(&batch->pool, vector)->z,
                                  batch->evaluation.x[2 * k + 1],
                                  mask_of(batch->pool.slots[vector].active),
                                  {job->V, job->L, no_lanes()}};
}

INLINE void set_phases(struct batch *batch, size_t count, size_t vector, size_t k,
                       struct fractions fractions) {
    const struct two_phase_job *job = jobs_at(&batch->pool, vector);
    const struct site *site = site_at(&batch->pool, vector);
    vec *restrict x = batch->evaluation.x[2 * k];
    vec *restrict y = batch->evaluation.x[2 * k + 1];
    vec *restrict t = batch->y[2 * k + 1];
    for (size_t i = 0; i < count; i++) {
        t[i] = madd(fractions.V, y[i], fractions.L);
        x[i] = site->z[i] * recip(t[i]);
        y[i] *= x[i];
    }
    logarithms(t, count, t);
    for (size_t side = 0; side < 2; side++) {
        set_conditions(&batch->evaluation, 2 * k + side, site, is_set(job->aqueous[side]));
    }
}

/* Also sets the step of successive substitution. */
INLINE struct split_point objective_and_gradient(const struct batch *batch, size_t count,
                                                 const struct site *site, size_t k,
                                                 struct fractions fractions, vec *restrict step) {
    const struct evaluation *evaluation = &batch->evaluation;
    const vec *ln_K = batch->y[2 * k];
    const vec *ln_t = batch->y[2 * k + 1];
    vec in_x = zero();
    for (size_t i = 0; i < count; i++) {
        vec lnphi_x = evaluation->lnphi[2 * k][i];
        step[i] = (lnphi_x - evaluation->lnphi[2 * k + 1][i]) - ln_K[i];
        in_x = madd(site->z[i], (lnphi_x - plane_of(site, count)[i]) - ln_t[i], in_x);
    }
    struct split_point point = {
        .gibbs = nmadd(fractions.V, dot(evaluation->x[2 * k + 1], step, count), in_x),
        .size = largest_magnitude(ln_K, count),
        .least_fraction = lesser(fractions.V, fractions.L),
        .usable = fractions.inside};
    point.residual =
        nears_bound(point.size) ? drop_bounded(ln_K, step, count) : largest_magnitude(step, count);
    return point;
}

/* Turns the step of successive substitution into Newton's in these lanes. Gives its length, and
 * moves the fractions to where it should lead. */
INLINE vec newton_step(const struct batch *batch, size_t count, size_t k, struct fractions *next,
                       mask lanes, vec size, vec *restrict step) {
    struct fractions fractions = *next;
    const struct evaluation *evaluation = &batch->evaluation;
    vec *restrict inv_u = batch->plane;
    vec *restrict w = batch->step[0];
    for (size_t i = 0; i < count; i++) {
        vec x = evaluation->x[2 * k][i];
        vec y = evaluation->x[2 * k + 1][i];
        inv_u[i] = madd(fractions.V, recip(x), fractions.L * recip(y));
    }
    struct hessian hessian = {
        &evaluation->phases[2 * k],   2, {fractions.V, fractions.L}, -1, inv_u, no_lanes(),
        batch->pool.age > USUAL_STEPS};
    solve_hessian(&batch->hessians, &hessian, step, lanes, w);
    vec sum = sum_of(w, count);
    for (size_t i = 0; i < count; i++) {
        step[i] = choose(lanes, madd(w[i], inv_u[i], -sum), step[i]);
    }
    vec length = lesser(LONGEST_SPLIT_STEP * size / largest_magnitude(step, count), splat(1));
    vec moved = choose(lanes, length * fractions.V * fractions.L * sum, zero());
    next->V += moved;
    next->L -= moved;
    return choose(lanes, length, splat(1));
}

static void store_two(const struct batch *batch, const struct two_phase_job *job,
                      const struct site *site, size_t k, struct fractions fractions,
                      unsigned lanes) {
    const struct evaluation *evaluation = &batch->evaluation;
    size_t count = batch->shape.count;
    struct member *x = member_at(batch->found, count, 0);
    struct member *y = member_at(batch->found, count, 1);
    describe_member(&evaluation->phases[2 * k], fractions.L, x);
    describe_member(&evaluation->phases[2 * k + 1], fractions.V, y);
    for (size_t i = 0; i < count; i++) {
        x->y[i] = -batch->y[2 * k + 1][i];
        y->y[i] = batch->y[2 * k][i] + x->y[i];
        x->y[count + i] = evaluation->x[2 * k][i];
        y->y[count + i] = evaluation->x[2 * k + 1][i];
    }
    weigh_plane(batch, site->z, batch->found, 2, evaluation->lnphi + 2 * k);
    store_split(batch, &job->common, 2, lanes);
}

INLINE void iterate(struct batch *batch, size_t count, size_t vector, size_t k,
                    struct fractions fractions) {
    struct slot *slot = &batch->pool.slots[vector];
    struct two_phase_job *job = jobs_at(&batch->pool, vector);
    struct split_job *common = &job->common;
    const struct site *site = site_at(&batch->pool, vector);
    unsigned age = batch->pool.age;
    vec *step = batch->gradient[0];

    struct split_point point = objective_and_gradient(batch, count, site, k, fractions, step);
    for (size_t side = 0; batch->model->traits.has_fitted_range && side < 2; side++) {
        point.usable = unless(point.usable, leaves_domain(batch, common, site,
                                                          &batch->evaluation.phases[2 * k + side],
                                                          fractions.inside));
    }
    struct split_verdict verdict = test_split(common, &point, point.size, age);
    double roughness = ((const struct splits *)batch->pool.work.context)->roughness;
    verdict.converged =
        either(verdict.converged,
               both(verdict.accepted, less(point.residual, roughness * point.size * point.size)));
    mask by_newton = both(mask_of(slot->active),
                          takes_newton(common, verdict, point.residual, age, SUBSTITUTIONS));
    struct fractions next = fractions;
    vec length = any(by_newton) ? newton_step(batch, count, k, &next, by_newton, point.size, step)
                                : splat(1);

    advance(&common->descent, verdict.accepted, point.gibbs, point.residual, length);
    copy_lanes(verdict.accepted, job->ln_K, batch->y[2 * k], count);
    copy_lanes(verdict.accepted, job->ln_K + count, step, count);
    job->V = choose(verdict.accepted, next.V, job->V);
    job->L = choose(verdict.accepted, next.L, job->L);

    unsigned converged = slot->active & lanes_of(verdict.converged);
    unsigned finished =
        converged | (slot->active & lanes_of(retreat(common, verdict.accepted, age)));
    if (converged) {
        store_two(batch, job, site, k, fractions, converged);
    }
    count_split(batch, common, finished);
    slot->active &= ~finished;
}

INLINE void step_strip(struct batch *batch, size_t count, size_t first, size_t length) {
    struct rachford_rice problems[STRIP];
#pragma GCC unroll 1
    for (size_t k = 0; k < length; k++) {
        problems[k] = set_K(batch, count, first + k, k);
    }
    solve_rachford_rice(problems, length, count);
#pragma GCC unroll 1
    for (size_t k = 0; k < length; k++) {
        set_phases(batch, count, first + k, k, problems[k].fractions);
    }
    evaluate_roots(&batch->evaluation, 2 * length);
#pragma GCC unroll 1
    for (size_t k = 0; k < length; k++) {
        iterate(batch, count, first + k, k, problems[k].fractions);
    }
}

void step_two_phases(void *context, size_t first, size_t length) {
    struct batch *batch = ((const struct splits *)context)->batch;
    WITH_COUNT(batch->shape.count, step_strip(batch, COUNT, first, length));
}
