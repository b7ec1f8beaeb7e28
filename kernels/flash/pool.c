#include "pool.h"

/* Fills gaps of one vector from the lanes of another. */
static void move_jobs(struct batch *batch, size_t to, size_t from) {
    struct pool *pool = &batch->pool;
    unsigned gaps = ~pool->active[to] & ALL_LANES;
    unsigned left = pool->active[from];
    unsigned filled = 0;
    uint64_t sources = 0;
    for (; gaps && left; gaps &= gaps - 1, left &= left - 1) {
        sources |= (uint64_t)first_lane(left) << 8 * first_lane(gaps);
        filled |= gaps & -gaps;
    }
    pool->active[from] = left;
    pool->active[to] |= filled;
    vec *restrict target = (vec *)job_at(batch, to);
    const vec *restrict source = (const vec *)job_at(batch, from);
    mask lanes = mask_of(filled);
    size_t moved = pool->moved;
#pragma GCC unroll 4
    for (size_t k = 0; k < moved; k++) {
        target[k] = choose(lanes, permute(source[k], sources), target[k]);
    }
}

static void close_gaps(struct batch *batch) {
    struct pool *pool = &batch->pool;
    size_t first = 0;
    while (first < pool->vectors) {
        size_t last = pool->vectors - 1;
        if (!pool->active[last]) {
            pool->vectors--;
        } else if (first == last || pool->active[first] == ALL_LANES) {
            first++;
        } else {
            move_jobs(batch, first, last);
        }
    }
}

void run_pool(struct batch *batch, const struct iteration *iteration) {
    struct pool *pool = &batch->pool;
    batch->iteration = iteration;
    close_gaps(batch);
    for (pool->age = 0; pool->vectors; pool->age++) {
        batch->all_lanes += pool->vectors * LANES;
        batch->busy_lanes += (pool->vectors - 1) * LANES +
                             (size_t)__builtin_popcount(pool->active[pool->vectors - 1]);
        for (size_t first = 0; first < pool->vectors; first += iteration->strip) {
            size_t left = pool->vectors - first;
            iteration->step(batch, first, left < iteration->strip ? left : iteration->strip);
        }
        close_gaps(batch);
    }
}

struct job *add_job(struct batch *batch, const struct iteration *iteration, size_t vector,
                    unsigned lanes, const vec *reference) {
    static const double lane_numbers[BLOCK_CELLS] = {0, 1, 2, 3, 4, 5, 6, 7};
    struct pool *pool = &batch->pool;
    const struct fields *at = &batch->at;
    pool->moved = sizeof(struct job) / sizeof(vec) + (iteration->twin ? at->end : at->twin_lnK);
    if (pool->vectors == pool->capacity) {
        close_gaps(batch);
        if (pool->vectors + STRIP > pool->capacity) {
            run_pool(batch, iteration);
        }
    }
    const struct cell *cell = cell_at(batch, vector);
    struct job *job = job_at(batch, pool->vectors);
    pool->active[pool->vectors++] = lanes;
    *job = (struct job){.p = cell->p,
                        .inv_p = cell->inv_p,
                        .cell = load(lane_numbers) + (double)(vector * LANES),
                        .residual = splat(INFINITY),
                        .length = splat(1)};
    copy_vectors(job->arrays, reference, at->lnK);
    if (iteration->twin) {
        copy_vectors(job->arrays + at->twin_lnK, reference + at->twin_lnK, at->end - at->twin_lnK);
    }
    return job;
}
