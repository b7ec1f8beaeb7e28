/* One run of the benchmark program: its settings, the work that it times, and its results. A run
 * measures one case and ends, so what it allocates lives until then. */
#ifndef BENCH_RUN_H
#define BENCH_RUN_H

#include "timer.h"

#include <fugax/fugax.h>
#include <jansson.h>
#include <stdbool.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

enum { MAX_TIMINGS = 64, LABEL_SIZE = 64, TILE_CELLS = 256 };

struct range {
    double low, high;
};

struct settings {
    const char *fluid;
    const char *baseline; /* a second fluid, which the first is held against */
    struct range P, T;    /* Pa, K */
    fugax_isa isa;
    size_t rounds;
    double seconds;
    bool count_instructions;
    const char *thermopack, *opm, *darts; /* where each peer is, or NULL to leave it out */
    const char *python;                   /* one that can import fugax, or NULL */
};

struct run {
    struct settings settings;
    json_t *results;

    struct timing timings[MAX_TIMINGS];
    json_t *records[MAX_TIMINGS];
    size_t cells[MAX_TIMINGS];
    size_t count;
};

__attribute__((format(printf, 1, 2))) _Noreturn void fail(const char *format, ...);

/* Zeroed, paged in, and on a cache line. */
void *allocate(size_t count, size_t size);

/* The object of that name within `parent`, made if it is not there. */
json_t *section(json_t *parent, const char *name);

void set_number(json_t *object, const char *name, double value);
void set_count(json_t *object, const char *name, size_t value);

/* Queues work on `cells` cells a call. Returns its record under "times". */
json_t *run_add(struct run *run, const char *label, work_function *work, void *context,
                size_t cells);

/* Times what is queued, in turn, records nanoseconds per cell, and empties the queue. */
void run_time(struct run *run);

#endif
