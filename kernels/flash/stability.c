#include "stability.h"

#include "probe.h"
#include "split.h"
#include "trial.h"

/* The first Wilson trial is the one unlike the tested phase: a gas for a liquid, or the reverse.
 * Trial NEAR_PURE + i is component i with a little of the tested phase. */
enum {
    WILSON_UNLIKE,
    WILSON_LIKE,
    THIRD_UNLIKE,
    THIRD_LIKE,
    NINTH_UNLIKE, /* for a minimum that another hides from the trials that start further out */
    NINTH_LIKE,
    BETWEEN_PHASES,
    IDEAL_GAS,
    DRY,   /* Soreide-Whitson: the tested phase without its water */
    FRESH, /* Bowers-Helgeson: the tested phase with little of its salt */
    SALTY, /* with the most salt */
    BRINE, /* with the most salt, and little gas */
    NEAR_PURE
};

/* What the trials of a vector of cells share. */
struct test {
    const struct iteration *iteration;
    size_t vector;
    unsigned lanes;
    const vec *reference; /* arrays as in a job */
    vec packing[2];       /* likewise */
};

static bool applies(const struct batch *batch, const struct test *test, size_t trial) {
    switch (trial) {
    case BETWEEN_PHASES:
        return test->iteration->twin;
    case DRY:
        return batch->model->traits.has_brine;
    case FRESH:
    case SALTY:
    case BRINE:
        return bounds_salt(batch->model);
    default: /* nearly pure salt would be cut back to SALTY */
        return !bounds_salt(batch->model) || trial != NEAR_PURE + batch->model->salt;
    }
}

/* Component i's ln(w/z) at the start of a trial that is not Wilson's. */
static vec first_lnK(const struct batch *batch, const vec *reference, size_t trial, size_t i) {
    const struct fields *at = &batch->at;
    const struct model *model = batch->model;
    switch (trial) {
    case BETWEEN_PHASES:
        return 0.5 * reference[at->twin_lnK + i];
    case IDEAL_GAS:
        return reference[at->plane + i];
    case DRY:
        return splat(i == model->water ? -MOST_LN_K : 0);
    case FRESH:
        return splat(i == model->salt ? log(0.1) : 0);
    case SALTY:
    case BRINE:
        return i == model->salt ? -logarithm(reference[at->z + i])
                                : splat(trial == BRINE && i != model->water ? log(1e-2) : 0);
    default:
        return i == trial - NEAR_PURE ? -logarithm(reference[at->z + i]) : splat(log(1e-3));
    }
}

static void start_lnK(const struct batch *batch, const struct test *test, size_t trial,
                      struct job *job) {
    const vec *wilson = cell_at(batch, test->vector)->arrays + batch->at.wilson;
    vec direction =
        choose(above(test->packing[0], DENSE), splat(1), splat(-1)) * (trial % 2 ? -1.0 : 1.0);
    vec power = (trial <= WILSON_LIKE ? 1.0 : trial <= THIRD_LIKE ? 1.0 / 3 : 1.0 / 9) * direction;
    job->root = trial <= WILSON_LIKE ? direction : zero();
    for (size_t i = 0; i < batch->count; i++) {
        job->arrays[batch->at.lnK + i] =
            trial <= NINTH_LIKE ? power * wilson[i] : first_lnK(batch, test->reference, trial, i);
    }
}

static void add_trial(struct batch *batch, const struct test *test, size_t trial) {
    const struct fields *at = &batch->at;
    unsigned lanes = test->lanes;
    if (!applies(batch, test, trial)) {
        return;
    }
    if (trial >= FRESH) {
        size_t needed = trial >= NEAR_PURE ? trial - NEAR_PURE : batch->model->salt;
        lanes &= lanes_of(above(cell_at(batch, test->vector)->arrays[at->z + needed], ABSENT));
    }
    if (!lanes) {
        return;
    }
    struct job *job = add_job(batch, test->iteration, test->vector, lanes, test->reference);
    job->trial = splat((double)trial);
    job->value = splat(INFINITY);
    copy_vectors(job->packing, test->packing, 2);
    if (bounds_salt(batch->model)) {
        job->most_salt = greater(salt_excess(batch->model, test->reference + at->z), splat(1));
    }
    start_lnK(batch, test, trial, job);
    for (size_t i = 0; i < batch->count; i++) {
        job->arrays[at->step + i] = zero();
    }
}

/* Runs trials [first, end) on the feeds whose distance is not yet below `enough`. */
static void try_feeds(struct batch *batch, const struct iteration *iteration, size_t first,
                      size_t end, double enough) {
    for (size_t vector = 0; vector < batch->vectors; vector++) {
        const struct cell *cell = cell_at(batch, vector);
        struct test test = {iteration,
                            vector,
                            cell->live & ~(cell->divided | cell->bypassed),
                            cell->arrays,
                            {cell->split.natures[0].packing}};
        test.lanes &= iteration->to_minimum ? ALL_LANES : ~lanes_of(below(cell->tpd, enough));
        for (size_t trial = first; test.lanes && trial < end; trial++) {
            add_trial(batch, &test, trial);
        }
    }
    run_pool(batch, iteration);
}

void test_feeds(struct batch *batch, bool to_minimum) {
    const struct model *model = batch->model;
    struct iteration iteration = {step_trials, STRIP, false, to_minimum};

    try_feeds(batch, &iteration, WILSON_UNLIKE, WILSON_UNLIKE + 1, PLAINLY_UNSTABLE);
    /* A shallow minimum may lie on the wrong side of the feed, far from the split. */
    try_feeds(batch, &iteration, WILSON_LIKE, WILSON_LIKE + 1, PLAINLY_UNSTABLE);
    if (batch->request->options.stability == FUGAX_STABILITY_THOROUGH) {
        try_feeds(batch, &iteration, THIRD_UNLIKE, NEAR_PURE + batch->count, 0);
    } else if (model->traits.has_brine || bounds_salt(model)) { /* Wilson knows nothing of brine */
        try_feeds(batch, &iteration, IDEAL_GAS, NEAR_PURE, 0);
        try_feeds(batch, &iteration, NEAR_PURE + model->water, NEAR_PURE + model->water + 1, 0);
    }
}

/* Makes the larger phase the reference, and the smaller its twin. */
static void refer_to_split(struct batch *batch, const struct cell *cell) {
    const struct fields *at = &batch->at;
    struct probes *probes = &batch->probes;
    const vec *lnK = cell->arrays + at->lnK;
    vec *reference = batch->reference;
    mask swap = mostly_y(cell);
    compose_phases(batch, cell, probes->x[0], probes->x[1]);
    aim_probe(probes, 0, cell->arrays, cell->p, cell->inv_p);
    aim_probe(probes, 1, cell->arrays, cell->p, cell->inv_p);
    evaluate_pairs(batch, probes, 1, 0);
    copy_vectors(reference, cell->arrays, at->z);
    for (size_t i = 0; i < batch->count; i++) {
        reference[at->z + i] = choose(swap, probes->x[1][i], probes->x[0][i]);
        reference[at->plane + i] = choose(swap, probes->lnphi[1][i], probes->lnphi[0][i]);
        reference[at->twin_lnK + i] = choose(swap, -lnK[i], lnK[i]);
        reference[at->twin_x + i] = choose(swap, probes->x[0][i], probes->x[1][i]);
    }
}

void test_splits(struct batch *batch) {
    struct iteration iteration = {step_trials, STRIP, true, true};
    for (size_t vector = 0; vector < batch->vectors; vector++) {
        struct cell *cell = cell_at(batch, vector);
        cell->tpd = zero();
        if (!cell->improved) {
            continue;
        }
        refer_to_split(batch, cell);
        vec of_x = cell->split.natures[0].packing;
        vec of_y = cell->split.natures[1].packing;
        struct test test = {
            &iteration,
            vector,
            cell->improved,
            batch->reference,
            {choose(mostly_y(cell), of_y, of_x), choose(mostly_y(cell), of_x, of_y)}};
        cell->improved = 0;
        for (size_t trial = 0; trial < NEAR_PURE + batch->count; trial++) {
            add_trial(batch, &test, trial);
        }
    }
    run_pool(batch, &iteration);
}
