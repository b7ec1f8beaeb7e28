/* The lane pool, with jobs that only count their steps. */
#include "kernels/numerics/pool.h"
#include "lanes.h"

#include <stdlib.h>

enum { VECTORS = 300, JOBS = VECTORS * LANES, YOUTH = 3 };

struct job {
    vec number, steps;
};

struct constants {
    vec number, lifetime;
};

typedef struct census {
    struct pool pool;
    double lived[JOBS];
    int endings[JOBS];
} census;

static void step(void *context, size_t first, size_t length) {
    census *all_jobs = context;
    ck_assert(length >= 1 && length <= STRIP);
    for (size_t vector = first; vector < first + length; vector++) {
        struct slot *slot = &all_jobs->pool.slots[vector];
        struct job *job = jobs_at(&all_jobs->pool, vector);
        const struct constants *own = (const struct constants *)slot->shared;
        assert_that(slot->active, "an empty vector takes a step");
        job->steps += 1.0;
        for (unsigned lanes = slot->active; lanes; lanes &= lanes - 1) {
            const size_t lane = first_lane(lanes);
            assert_that(own->number[lane] == job->number[lane], "a job has another's constants");
            assert_that(job->steps[lane] == all_jobs->pool.age + 1,
                        "a job's age is not the pool's");
            if (job->steps[lane] >= own->lifetime[lane]) {
                all_jobs->lived[(size_t)job->number[lane]] = job->steps[lane];
                all_jobs->endings[(size_t)job->number[lane]]++;
                slot->active &= ~(1U << lane);
            }
        }
    }
}

/* Jobs that end young, and jobs that live long enough to fill the pool. */
START_TEST(every_job_takes_its_own_steps_and_ends_once) {
    static census all_jobs;
    static struct constants constants[VECTORS];
    const double longest[] = {1, 4, 60};
    unsigned added[VECTORS];
    random_source source = {(uint64_t)_i};
    struct arena arena = {NULL, 0};
    take_pool(&arena, 4, &all_jobs.pool);
    arena = (struct arena){aligned_alloc(CACHE_LINE, arena.used), 0};
    all_jobs = (census){0};
    take_pool(&arena, 4, &all_jobs.pool);
    all_jobs.pool.work = (struct work){step, &all_jobs, STRIP, 2, 2, YOUTH};
    for (size_t vector = 0; vector < VECTORS; vector++) {
        for (size_t lane = 0; lane < LANES; lane++) {
            constants[vector].number[lane] = (double)(vector * LANES + lane);
            constants[vector].lifetime[lane] = ceil(random_uniform(&source, 0.01, longest[_i]));
        }
        added[vector] = 1 + (unsigned)random_below(&source, ALL_LANES);
        struct job *job = add_jobs(&all_jobs.pool, added[vector], (const vec *)&constants[vector]);
        *job = (struct job){constants[vector].number, zero()};
    }
    finish_jobs(&all_jobs.pool);
    double steps = 0;
    for (size_t k = 0; k < JOBS; k++) {
        const int exists = (int)(added[k / LANES] >> k % LANES & 1);
        assert_that(all_jobs.endings[k] == exists, "job %zu ended %d times", k,
                    all_jobs.endings[k]);
        assert_that(all_jobs.lived[k] == exists * constants[k / LANES].lifetime[k % LANES],
                    "job %zu took %g steps", k, all_jobs.lived[k]);
        steps += all_jobs.lived[k];
    }
    ck_assert_uint_eq(all_jobs.pool.vectors, 0);
    ck_assert_uint_eq(all_jobs.pool.busy_lanes, (size_t)steps);
    ck_assert_double_gt(steps / (double)all_jobs.pool.all_lanes, 0.8);
    free(arena.memory);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, every_job_takes_its_own_steps_and_ends_once, 0, 3);
}
