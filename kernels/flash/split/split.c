#include "split.h"

#include <float.h>

#include "job.h"
#include "kernels/flash/members.h"

enum { YOUTH = 3 };

void begin_splits(struct splits *splits) {
    const struct shape *shape = &splits->batch->shape;
    bool two = splits->phases == 2;
    splits->batch->pool.work = (struct work){two ? step_two_phases : step_more_phases,
                                             splits,
                                             two ? STRIP / 2 : 1,
                                             two ? two_phase_size(shape->count)
                                                 : more_phase_size(shape->count, splits->phases),
                                             site_size(shape, 0),
                                             YOUTH};
}

static struct split_job *add_job(struct batch *batch, size_t vector, unsigned lanes,
                                 const struct terms *terms, vec value) {
    struct split_job *job = add_jobs(&batch->pool, lanes, (const vec *)batch->cells[vector].site);
    *job = (struct split_job){begin_descent(value), *terms, cell_indices(vector), zero()};
    return job;
}

/* A feed that was taken for brine may be too far from dilute for its Gibbs energy to count. */
static mask is_lone_brine(const struct batch *batch, const struct cell *cell) {
    return both(equal(cell->phases, splat(1)),
                is_set(member_of(cell->site, &batch->shape, 0)->aqueous));
}

void add_split(const struct splits *splits, size_t vector, unsigned lanes,
               const struct terms *terms) {
    struct batch *batch = splits->batch;
    struct split_job *job = add_job(batch, vector, lanes, terms, splat(INFINITY));
    job->terms.most_gibbs =
        choose(is_lone_brine(batch, &batch->cells[vector]), splat(DBL_MAX), terms->most_gibbs);
    if (splits->phases == 2) {
        start_two_phases(batch, job, NULL);
    } else {
        start_more_phases(splits, job);
    }
}

static void add_split_from_trial(const struct splits *splits, size_t vector, unsigned lanes) {
    struct batch *batch = splits->batch;
    size_t count = batch->shape.count;
    const struct cell *cell = &batch->cells[vector];
    const struct finding *finding = cell->finding;
    mask brine = is_lone_brine(batch, cell);
    struct terms any_way = {splat(INFINITY), splat(SALT_FOR_GROWTH), splat(INFINITY)};
    struct split_job *job =
        add_job(batch, vector, lanes, &any_way, choose(brine, splat(INFINITY), zero()));
    job->strays =
        flag_of(brine); /* if this fails, the brine is too far from dilute to have an answer */
    struct member *feed = member_at(batch->guess, count, 0);
    struct member *drop = member_at(batch->guess, count, 1);
    feed->fraction = drop->fraction = zero();
    feed->aqueous = flag_of(unless(brine, is_set(finding->aqueous)));
    drop->aqueous = finding->aqueous;
    for (size_t i = 0; i < count; i++) {
        feed->y[i] = zero();
        drop->y[i] = finding->y[i];
        batch->plane[i] = finding->y[count + i] - finding->tpd;
    }
    start_two_phases(batch, job, batch->plane);
}

void split_unstable_feeds(struct batch *batch, double roughness) {
    struct splits splits = {batch, 2, roughness};
    begin_splits(&splits);
    for (size_t vector = 0; vector < batch->vectors; vector++) {
        const struct cell *cell = &batch->cells[vector];
        unsigned lanes = unstable_lanes(cell) & lanes_with(cell, 1);
        if (lanes) {
            add_split_from_trial(&splits, vector, lanes);
        }
    }
    finish_jobs(&batch->pool);
}

mask leaves_domain(const struct batch *batch, struct split_job *job, const struct site *site,
                   const struct phase *phase, mask present) {
    const struct model *model = batch->model;
    mask outside = both(present, domain_of(model, phase).outside);
    if (bounds_salt(model)) {
        vec excess = choose(present, salt_excess(model, phase->mixture.x), zero());
        job->strays = greater(job->strays, flag_of(above(excess, 1)));
        outside = either(outside, less(greater(site->most_salt, job->terms.most_salt), excess));
    }
    job->strays += flag_of(outside);
    return outside;
}

/* Only three phases have names besides the aqueous one. */
static mask has_names(const struct batch *batch, size_t phases) {
    const struct model *model = batch->model;
    mask named = mask_of(phases < FUGAX_MAX_PHASES ? ALL_LANES : 0);
    for (size_t k = 0; phases == FUGAX_MAX_PHASES && k < phases; k++) {
        named = either(named,
                       either(is_aqueous(model, &batch->evaluation.phases[k]),
                              equal(member_at(batch->found, model->count, k)->fraction, zero())));
    }
    return named;
}

/* Whether a set that has not grown is better than its cell's. */
static bool is_gain(const struct batch *batch, const struct split_job *job, size_t phases,
                    size_t lane) {
    size_t count = batch->shape.count;
    struct owner to = owner_of(batch, &job->cell, lane);
    struct site *site = to.cell->site;
    double gain = -job->descent.value[lane];
    if (fabs(gain) >= LEAST_GAIN) {
        return gain > 0;
    }
    bool differs = false;
    for (size_t i = 0; i < count; i++) {
        double moved = batch->plane[i][lane] - plane_of(site, count)[i][to.lane];
        differs = differs || fabs(moved) > -UNRESOLVED_DISTANCE;
    }
    return differs && (has_unseen_member(batch->found, count, splat((double)phases), lane) ||
                       has_unseen_member((vec *)member_of(site, &batch->shape, 0), count,
                                         to.cell->phases, to.lane));
}

void store_split(const struct batch *batch, const struct split_job *job, size_t phases,
                 unsigned lanes) {
    const struct shape *shape = &batch->shape;
    size_t count = shape->count;
    lanes &= lanes_of(
        both(both(at_most(job->descent.value, job->terms.most_gibbs), has_names(batch, phases)),
             are_distinct(batch->model, batch->found, phases)));
    for (; lanes; lanes &= lanes - 1) {
        size_t lane = first_lane(lanes);
        struct owner to = owner_of(batch, &job->cell, lane);
        struct site *site = to.cell->site;
        size_t present = 0;
        for (size_t k = 0; k < phases; k++) {
            present += member_at(batch->found, count, k)->fraction[lane] > 0;
        }
        bool has_grown = (double)present > to.cell->phases[to.lane];
        if (present < 2 || present > batch->most_phases ||
            !(has_grown || is_gain(batch, job, phases, lane))) {
            continue;
        }
        present = 0;
        for (size_t k = 0; k < phases; k++) {
            const struct member *member = member_at(batch->found, count, k);
            if (member->fraction[lane] > 0) {
                copy_lane((vec *)member_of(site, shape, present++), to.lane, (const vec *)member,
                          lane, shape->member_size);
            }
        }
        copy_lane(site->z + count, to.lane, batch->plane, lane, count);
        site->threshold[to.lane] = split_threshold(job->descent.residual)[lane];
        to.cell->phases[to.lane] = (double)present;
        to.cell->untested |= 1U << to.lane;
    }
}

void count_split(const struct batch *batch, const struct split_job *job, unsigned lanes) {
    unsigned strayed = lanes_of(is_set(job->strays));
    for (lanes &= batch->counts_steps ? ALL_LANES : strayed; lanes; lanes &= lanes - 1) {
        size_t lane = first_lane(lanes);
        struct owner to = owner_of(batch, &job->cell, lane);
        ((double *)&to.cell->split_iterations)[to.lane] += batch->pool.age + 1;
        to.cell->strayed |= (strayed >> lane & 1) << to.lane;
    }
}
