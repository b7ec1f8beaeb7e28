/* Iterating jobs in full vectors, and the descent that trial phases and splits share. */
#ifndef FUGAX_KERNELS_FLASH_POOL_H
#define FUGAX_KERNELS_FLASH_POOL_H

#include "batch.h"

struct iteration {
    /* Takes one step for the jobs of `length` vectors, and clears the lanes that finish. */
    void (*step)(struct batch *batch, size_t first, size_t length);
    size_t strip;    /* the most vectors that it takes */
    bool twin;       /* whether the jobs use their twin arrays */
    bool to_minimum; /* whether a trial phase goes on once it has proved instability */
};

#define add_job KERNEL(add_job)
#define run_pool KERNEL(run_pool)

/* A new vector of jobs for these lanes of a cell vector, with the first arrays of `reference`.
 * The caller sets lnK, step and value. A full pool is run first. */
struct job *add_job(struct batch *batch, const struct iteration *iteration, size_t vector,
                    unsigned lanes, const vec *reference);

/* Iterates until every job has finished. */
void run_pool(struct batch *batch, const struct iteration *iteration);

/* The next point to try. */
INLINE vec proposed_lnK(const struct job *job, const struct fields *at, size_t i) {
    return clamp(madd(job->length, job->arrays[at->step + i], job->arrays[at->lnK + i]),
                 splat(-MOST_LN_K), splat(MOST_LN_K));
}

/* A point is accepted if it lowers the objective. Close to a solution the objective changes by less
 * than its round-off, and a smaller gradient decides. `size` is the largest |ln K|. */
INLINE mask descends(const struct job *job, vec value, vec residual, vec size) {
    vec noise =
        choose(less(residual, job->residual), 1e-11 * lesser(size * size, splat(1)), zero());
    return at_most(value, job->value + noise + 4e-15 * (1.0 + size));
}

/* Moves the accepted lanes to the point, with a new step; the others will try a shorter one. */
INLINE void advance(struct job *job, const struct fields *at, size_t count, mask accepted,
                    vec value, vec residual, const vec *lnK, const vec *step, vec length) {
    job->value = choose(accepted, value, job->value);
    job->residual = choose(accepted, residual, job->residual);
    job->length = choose(accepted, length, 0.3 * job->length);
    for (size_t i = 0; i < count; i++) {
        job->arrays[at->lnK + i] = choose(accepted, lnK[i], job->arrays[at->lnK + i]);
        job->arrays[at->step + i] = choose(accepted, step[i], job->arrays[at->step + i]);
    }
}

/* The cell of a job's lane. */
struct owner {
    struct cell *cell;
    size_t lane;
};

INLINE struct owner owner_of(const struct batch *batch, const struct job *job, size_t lane) {
    size_t index = (size_t)(int)job->cell[lane];
    return (struct owner){cell_at(batch, index / LANES), index % LANES};
}

#endif
