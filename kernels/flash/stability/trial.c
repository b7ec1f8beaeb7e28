/* Michelsen's stability test (Fluid Phase Equilib. 9 (1982) 1). For a trial phase w, y = ln(w/z):
 *
 *   r_i = y_i + ln phi_i(w) - plane_i,   tpd = sum w_i r_i,   gradient g_i = r_i - tpd
 *
 * A step in y is -g at first (successive substitution), and then Newton's dw/w, with
 * (diag(1/w) + d ln phi/dn) dw = -g.
 *
 * A trial keeps to the root that it is on, stable or not. A trace of oil is enough to make steam
 * the stable root of a trial of water, and the other root's distance is never lower than the true
 * one. */
#include "trial.h"

#include "trivial.h"

enum { SUBSTITUTIONS = 3, MOST_ITERATIONS = 200 };

/* A trial that takes more steps to reach a known phase has crossed flat ground. */
enum { PLAIN_STEPS = 6 };

/* A gradient this small is a stationary point. */
#define STATIONARY 1e-11

/* A trial that cannot descend by a step this short is at a minimum, to round-off. */
#define STALLED_STEP 1e-9

/* Within this distance of a known phase, NOISY_THRESHOLD holds. */
#define BESIDE_KNOWN 1e-10

/* Newton's step may be this many times the largest |ln K|. Within the smaller share its model can
 * be trusted, and the trial ends once tpd is some multiples of the promised gain from the
 * threshold. */
#define LONGEST_STEP 1.2
#define TRUSTED_STEP 0.2
#define GAINS_ABOVE 4.0
#define GAINS_BELOW 100.0

/* Substitution has found a minimum once its gradient is this small and has shrunk by this factor.
 * The way that is left then changes tpd by less than the gradient's square. */
#define SMALL_GRADIENT 0.03
#define QUICK_SHRINKING 0.2

/* Salt makes narrow minima close to a known phase. A trial must come this near to be trivial. */
#define SALT_FORECAST 1e-6

struct trial {
    struct descent descent;
    vec cell, number, root, aqueous;
    vec shadowed, proved; /* flags: it met three roots; a trusted point was below the threshold */
    vec y[];              /* the last accepted point, and then the step */
};

static void bound_salt(const struct model *model, const struct site *site, vec *y, vec *w) {
    vec excess = greater(salt_excess(model, w) / site->most_salt, splat(1));
    y[model->salt] -= logarithm(excess);
    w[model->salt] /= excess;
}

/* Where a trial phase presses against that bound, water and salt move as one. Gives those lanes. */
static mask follow_salt_bound(const struct model *model, const struct site *site, const vec *w,
                              vec *r) {
    const double on_bound = 1 - 1e-9;
    size_t water = model->water;
    size_t salt = model->salt;
    mask pressing =
        both(less(on_bound * site->most_salt, salt_excess(model, w)), less(r[salt], r[water]));
    vec shared = madd(w[water], r[water], w[salt] * r[salt]) / (w[water] + w[salt]);
    r[water] = choose(pressing, shared, r[water]);
    r[salt] = choose(pressing, shared, r[salt]);
    return pressing;
}

/* A trial of brine starts well within its domain, however much would dissolve. */
static void dilute(const struct model *model, mask lanes, vec *y, vec *w) {
    vec excess = solute_load(model, w) / (0.5 * DILUTE_LOAD * w[model->water]);
    excess = choose(lanes, greater(excess, splat(1)), splat(1));
    y[model->water] += logarithm(excess);
    w[model->water] *= excess;
}

INLINE void set_point(struct batch *batch, size_t count, size_t vector, size_t k) {
    const struct trial *trial = jobs_at(&batch->pool, vector);
    const struct site *site = site_at(&batch->pool, vector);
    vec *restrict y = batch->y[k];
    vec *restrict w = batch->evaluation.x[k];
    for (size_t i = 0; i < count; i++) {
        y[i] = trial_point(&trial->descent, trial->y[i], trial->y[count + i]);
    }
    exponentials(y, count, w);
    for (size_t i = 0; i < count; i++) {
        w[i] *= site->z[i];
    }
    if (bounds_salt(batch->model)) {
        bound_salt(batch->model, site, y, w);
    }
    mask aqueous = is_set(trial->aqueous);
    if (batch->pool.age == 0 && any(aqueous)) {
        dilute(batch->model, aqueous, y, w);
    }
    set_conditions(&batch->evaluation, k, site, aqueous);
    batch->evaluation.phases[k].want_liquid = either(aqueous, below(trial->root, 0));
    batch->evaluation.phases[k].want_vapor = unless(above(trial->root, 0), aqueous);
}

INLINE void normalise(size_t count, vec *restrict y, vec *restrict w) {
    vec sum = sum_of(w, count);
    vec ln_sum = logarithm(sum);
    vec inv_sum = recip(sum);
    for (size_t i = 0; i < count; i++) {
        w[i] *= inv_sum;
        y[i] -= ln_sum;
    }
}

INLINE struct point objective_and_gradient(const struct batch *batch, size_t count,
                                           const struct site *site, size_t k) {
    const vec *plane = plane_of(site, count);
    const vec *lnphi = batch->evaluation.lnphi[k];
    vec *restrict r = batch->gradient[k];
    struct point point = {.y = batch->y[k], .w = batch->evaluation.x[k], .downhill = r};
    for (size_t i = 0; i < count; i++) {
        r[i] = point.y[i] + (lnphi[i] - plane[i]);
    }
    point.tpd = dot(point.w, r, count);
    if (bounds_salt(batch->model)) {
        point.at_salt_bound = follow_salt_bound(batch->model, site, point.w, r);
    }
    for (size_t i = 0; i < count; i++) {
        r[i] = point.tpd - r[i];
    }
    point.size = largest_magnitude(point.y, count);
    point.residual =
        nears_bound(point.size) ? drop_bounded(point.y, r, count) : largest_magnitude(r, count);
    point.density = reduced_density(&batch->evaluation.phases[k]);
    point.three_roots = batch->evaluation.phases[k].three_roots;
    return point;
}

/* What is known of a point's future. */
struct verdict {
    mask foreseeable, trivial, settled;
    vec threshold;
    struct approach to[FUGAX_MAX_PHASES];
};

INLINE void test_convergence(const struct trials *trials, size_t count, const struct trial *trial,
                             const struct site *site, const struct point *point,
                             struct verdict *verdict) {
    mask trivial = no_lanes();
    vec nearest = splat(INFINITY);
#pragma GCC unroll 1
    for (size_t k = 0; k < trials->known; k++) {
        verdict->to[k] = approach(point, known_member(site, &trials->batch->shape, k), count);
        trivial = either(trivial, is_trivial(verdict->to[k]));
        nearest = lesser(verdict->to[k].distance, nearest);
    }
    verdict->threshold = choose(below(nearest, BESIDE_KNOWN),
                                lesser(splat(NOISY_THRESHOLD), site->threshold), site->threshold);
    verdict->foreseeable =
        below(nearest, bounds_salt(trials->batch->model) ? SALT_FORECAST : INFINITY);
    verdict->trivial =
        both(both(trivial, verdict->foreseeable), at_most(verdict->threshold, point->tpd));
    mask at_minimum = both(below(point->residual, SMALL_GRADIENT),
                           less(point->residual, QUICK_SHRINKING * trial->descent.residual));
    at_minimum = both(both(at_minimum, below(trial->descent.residual, INFINITY)),
                      both(above(nearest, NEAR_DISTANCE),
                           less(GAINS_BELOW * point->residual * point->residual, point->tpd)));
    verdict->settled =
        either(either(verdict->trivial, at_minimum), below(point->residual, STATIONARY));
}

/* Sets batch->step[k] to Newton's step, and gives its length. Its model may settle the trial. */
static vec newton_step(const struct trials *trials, const struct site *site, size_t k,
                       const struct point *point, mask lanes, struct verdict *verdict) {
    const struct batch *batch = trials->batch;
    size_t count = batch->shape.count;
    vec *restrict inv_w = batch->plane;
    vec *restrict step = batch->step[k];
    for (size_t i = 0; i < count; i++) {
        inv_w[i] = recip(point->w[i]);
    }
    struct hessian hessian = {
        &batch->evaluation.phases[k], 1, {splat(1)}, 0, inv_w, point->at_salt_bound,
        batch->pool.age > USUAL_STEPS};
    mask convex =
        both(lanes, solve_hessian(&batch->hessians, &hessian, point->downhill, lanes, step));
    vec gain = 0.5 * dot(point->downhill, step, count);
    for (size_t i = 0; i < count; i++) {
        step[i] *= inv_w[i];
    }
    vec reach = largest_magnitude(step, count);
    vec length = lesser(LONGEST_STEP * point->size * recip(reach), splat(1));
    mask trivial = no_lanes();
    for (size_t known = 0; known < trials->known; known++) {
        trivial = either(trivial, steps_to_trivial(point, verdict->to[known],
                                                   known_member(site, &batch->shape, known), step,
                                                   count, &length));
    }
    trivial = both(trivial, verdict->foreseeable);
    mask trusted = less(reach, TRUSTED_STEP * lesser(point->size, splat(1)));
    mask decided = less(verdict->threshold, nmadd(splat(GAINS_ABOVE), gain, point->tpd));
    if (!trials->to_minimum) {
        decided =
            either(decided, less(madd(splat(GAINS_BELOW), gain, point->tpd), verdict->threshold));
    }
    verdict->trivial = either(verdict->trivial, both(convex, trivial));
    verdict->settled =
        either(verdict->settled, both(convex, either(trivial, both(trusted, decided))));
    copy_lanes(verdict->settled, step, point->downhill, count);
    return length;
}

static void store_finding(const struct batch *batch, const struct trial *trial, size_t lane) {
    struct owner to = owner_of(batch, &trial->cell, lane);
    struct finding *finding = to.cell->finding;
    double tpd = trial->descent.value[lane];
    /* The order of finishing depends on other cells, so it must not settle a tie. */
    if (tpd < finding->tpd[to.lane] ||
        (tpd == finding->tpd[to.lane] && trial->number[lane] < finding->trial[to.lane])) {
        finding->tpd[to.lane] = tpd;
        finding->trial[to.lane] = trial->number[lane];
        finding->aqueous[to.lane] = trial->aqueous[lane];
        finding->density[to.lane] = batch->critical_density - trial->root[lane];
        copy_lane(finding->y, to.lane, trial->y, lane, 2 * batch->shape.count);
    }
}

static void store_lanes(const struct batch *batch, const struct trial *trial, unsigned lanes,
                        unsigned unstable, unsigned trivial) {
    unsigned age = batch->pool.age;
    unsigned hindered = age < PLAIN_STEPS ? ~trivial : ALL_LANES;
    unsigned shadowed =
        (age < USUAL_STEPS ? ~trivial : ALL_LANES) | lanes_of(is_set(trial->shadowed));
    for (unstable &= lanes; unstable; unstable &= unstable - 1) {
        store_finding(batch, trial, first_lane(unstable));
    }
    for (lanes &= batch->counts_steps ? ALL_LANES : hindered | shadowed; lanes;
         lanes &= lanes - 1) {
        size_t lane = first_lane(lanes);
        struct owner to = owner_of(batch, &trial->cell, lane);
        ((double *)&to.cell->stability_iterations)[to.lane] += age + 1;
        to.cell->hindered |= (hindered >> lane & 1) << to.lane;
        to.cell->shadowed |= (shadowed >> lane & 1) << to.lane;
        to.cell->unsure |= (unsigned)(age >= MOST_ITERATIONS) << to.lane;
    }
}

/* Beside brine, a new phase that might be brine would only be its double. A lone brine may still
 * be unstable under its own kij. */
static mask is_double(const struct trials *trials, const struct site *site, mask doubtful,
                      mask aqueous) {
    vec brines = zero();
    for (size_t k = 0; k < trials->known; k++) {
        brines += known_member(site, &trials->batch->shape, k)->aqueous;
    }
    mask doubles = both(doubtful, is_set(brines));
    return trials->known > 1 ? doubles : unless(doubles, aqueous);
}

/* These lanes are below the plane with the other kij, where they might be brine. The cell gets a
 * warning, and a trial that thereby leaves the domain has proved nothing. */
static void note_conflicts(const struct batch *batch, struct trial *trial, unsigned lanes,
                           mask outside) {
    trial->proved = choose(both(mask_of(lanes), outside), zero(), trial->proved);
    for (; lanes; lanes &= lanes - 1) {
        struct owner to = owner_of(batch, &trial->cell, first_lane(lanes));
        to.cell->conflicted |= 1U << to.lane;
    }
}

/* The lanes whose step has shrunk to nothing. */
INLINE mask is_stalled(const struct trial *trial, size_t count) {
    vec reach = trial->descent.length * largest_magnitude(trial->y + count, count);
    return negate(above(reach, STALLED_STEP));
}

INLINE void iterate(const struct trials *trials, size_t count, size_t vector, size_t k) {
    struct batch *batch = trials->batch;
    struct slot *slot = &batch->pool.slots[vector];
    struct trial *trial = jobs_at(&batch->pool, vector);
    const struct site *site = site_at(&batch->pool, vector);
    const struct phase *phase = &batch->evaluation.phases[k];
    unsigned age = batch->pool.age;

    struct point point = objective_and_gradient(batch, count, site, k);
    struct domain domain = domain_of(batch->model, phase);
    if (any(domain.doubtful)) {
        domain.outside = either(domain.outside,
                                is_double(trials, site, domain.doubtful, phase->mixture.aqueous));
    }
    mask lower = descends(&trial->descent, point.tpd, point.residual, point.size);
    mask accepted = unless(lower, domain.outside);
    struct verdict verdict;
    test_convergence(trials, count, trial, site, &point, &verdict);
    if (!trials->to_minimum) {
        verdict.settled =
            either(verdict.settled, unless(below(point.tpd, PLAINLY_UNSTABLE), domain.doubtful));
    }

    const vec *step = point.downhill;
    vec length = splat(1);
    mask going = both(mask_of(slot->active), unless(accepted, verdict.settled));
    if (age >= SUBSTITUTIONS && any(going)) {
        length = newton_step(trials, site, k, &point, going, &verdict);
        step = batch->step[k];
    }
    advance(&trial->descent, accepted, point.tpd, point.residual, length);
    copy_lanes(accepted, trial->y, point.y, count);
    copy_lanes(accepted, trial->y + count, step, count);
    trial->root = choose(accepted, batch->critical_density - point.density, trial->root);
    trial->shadowed = choose(phase->three_roots, splat(1), trial->shadowed);
    mask proves = both(accepted, less(point.tpd, verdict.threshold));
    trial->proved = choose(unless(proves, domain.doubtful), splat(1), trial->proved);

    if (any(domain.doubtful)) {
        mask conflict = unless(both(domain.doubtful, less(point.tpd, verdict.threshold)),
                               phase->mixture.aqueous);
        note_conflicts(batch, trial, slot->active & lanes_of(conflict), domain.outside);
    }

    /* Doubtful brine can fall below the threshold with no minimum, and counts only at rest. */
    mask done = both(accepted, verdict.settled);
    mask unstable = either(is_set(trial->proved), both(done, proves));
    if (!all(accepted) || age > SUBSTITUTIONS) {
        mask stuck = is_stalled(trial, count);
        mask leaves =
            age < SUBSTITUTIONS ? unless(lower, phase->mixture.aqueous) : mask_of(ALL_LANES);
        done = either(either(done, both(leaves, domain.outside)),
                      age > SUBSTITUTIONS ? stuck : unless(stuck, accepted));
    }
    unsigned finished = slot->active & (age < MOST_ITERATIONS ? lanes_of(done) : ALL_LANES);
    store_lanes(batch, trial, finished, lanes_of(unstable), lanes_of(verdict.trivial));
    slot->active &= ~finished;
    /* One cell's trials run side by side, and the first plain proof ends them all. */
    if (batch->request->one_cell && !trials->to_minimum &&
        batch->cells->finding->tpd[0] < PLAINLY_UNSTABLE) {
        slot->active = 0;
    }
}

INLINE void step_strip(const struct trials *trials, size_t count, size_t first, size_t length) {
    struct batch *batch = trials->batch;
#pragma GCC unroll 1
    for (size_t k = 0; k < length; k++) {
        set_point(batch, count, first + k, k);
    }
#pragma GCC unroll 1
    for (size_t k = 0; k < length; k++) {
        normalise(count, batch->y[k], batch->evaluation.x[k]);
    }
    evaluate_roots(&batch->evaluation, length);
#pragma GCC unroll 1
    for (size_t k = 0; k < length; k++) {
        iterate(trials, count, first + k, k);
    }
}

static void step_trials(void *context, size_t first, size_t length) {
    const struct trials *trials = context;
    WITH_COUNT(trials->batch->shape.count, step_strip(trials, COUNT, first, length));
}

void begin_trials(struct trials *trials) {
    const struct shape *shape = &trials->batch->shape;
    trials->batch->pool.work = (struct work){step_trials,
                                             trials,
                                             STRIP,
                                             vectors_in(sizeof(struct trial)) + 2 * shape->count,
                                             site_size(shape, trials->known),
                                             SUBSTITUTIONS};
}

vec *add_trial(const struct trials *trials, size_t vector, unsigned lanes,
               const struct trial_start *start) {
    struct batch *batch = trials->batch;
    struct trial *trial = add_jobs(&batch->pool, lanes, (const vec *)batch->cells[vector].site);
    *trial = (struct trial){begin_descent(splat(INFINITY)),
                            cell_indices(vector),
                            splat((double)start->number),
                            start->root,
                            splat(start->aqueous),
                            zero(),
                            zero()};
    fill_vectors(trial->y + batch->shape.count, zero(), batch->shape.count);
    return trial->y;
}
