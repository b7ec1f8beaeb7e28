#include "pool.h"

enum { YOUNG_VECTORS = 12, CAPACITY = 36 };

void take_pool(struct arena *arena, size_t largest, struct pool *pool) {
    *pool = (struct pool){.capacity = CAPACITY};
    pool->slots = take_bytes(arena, CAPACITY * sizeof *pool->slots);
    pool->memory = take(arena, CAPACITY * largest);
}

INLINE void merge(vec *to, const vec *kept, const vec *from, size_t count, mask lanes,
                  uint64_t sources) {
#pragma GCC unroll 4
    for (size_t k = 0; k < count; k++) {
        to[k] = choose(lanes, permute(from[k], sources), kept[k]);
    }
}

/* Fills gaps of one vector from the lanes of another. */
static void move_jobs(struct pool *pool, size_t to, size_t from) {
    struct slot *target = &pool->slots[to];
    struct slot *source = &pool->slots[from];
    unsigned gaps = ~target->active & ALL_LANES;
    unsigned filled = 0;
    uint64_t sources = 0;
    for (; gaps && source->active; gaps &= gaps - 1, source->active &= source->active - 1) {
        sources |= (uint64_t)first_lane(source->active) << 8 * first_lane(gaps);
        filled |= gaps & -gaps;
    }
    vec *own = jobs_at(pool, to);
    vec *shared = own + pool->work.own;
    merge(own, own, jobs_at(pool, from), pool->work.own, mask_of(filled), sources);
    merge(shared, target->shared, source->shared, pool->work.shared, mask_of(filled), sources);
    *target = (struct slot){target->active | filled, false, shared};
}

static void close_gaps(struct pool *pool, size_t first) {
    while (first < pool->vectors) {
        size_t last = pool->vectors - 1;
        if (!pool->slots[last].active) {
            pool->vectors--;
        } else if (first == last || pool->slots[first].active == ALL_LANES) {
            first++;
        } else {
            move_jobs(pool, first, last);
        }
    }
}

/* Steps the vectors from `begin` on, until they have reached an age or finished. */
static void iterate(struct pool *pool, size_t begin, unsigned until) {
    const struct work *work = &pool->work;
    close_gaps(pool, begin);
    for (; pool->vectors > begin && pool->age < until; pool->age++) {
        size_t lanes = (pool->vectors - begin) * LANES;
        pool->all_lanes += lanes;
        pool->busy_lanes +=
            lanes - LANES + (size_t)__builtin_popcount(pool->slots[pool->vectors - 1].active);
        for (size_t first = begin; first < pool->vectors; first += work->strip) {
            size_t left = pool->vectors - first;
            work->step(work->context, first, left < work->strip ? left : work->strip);
        }
        close_gaps(pool, begin);
    }
}

static void raise_young(struct pool *pool) {
    pool->age = 0;
    iterate(pool, pool->waiting, pool->work.youth);
    close_gaps(pool, pool->waiting ? pool->waiting - 1 : 0);
    pool->waiting = pool->vectors;
}

void finish_jobs(struct pool *pool) {
    if (pool->vectors) {
        raise_young(pool);
        pool->age = pool->work.youth;
        iterate(pool, 0, ~0U);
        pool->waiting = 0;
    }
}

void *add_jobs(struct pool *pool, unsigned lanes, const vec *shared) {
    if (pool->vectors == pool->waiting + YOUNG_VECTORS) {
        close_gaps(pool, pool->waiting);
        if (pool->vectors + STRIP > pool->waiting + YOUNG_VECTORS) {
            raise_young(pool);
        }
        if (pool->waiting + YOUNG_VECTORS > pool->capacity) {
            finish_jobs(pool);
        }
    }
    pool->slots[pool->vectors] = (struct slot){lanes, true, shared};
    return jobs_at(pool, pool->vectors++);
}
