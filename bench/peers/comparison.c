#include "comparison.h"

#include "answers.h"

#include <dlfcn.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

/* A peer that takes FAR_BEHIND times as long as another on the first SAMPLE cells is timed on those
 * alone. */
enum { SAMPLE = 256 };
static const double FAR_BEHIND = 1.25;

/* A pass over a larger problem takes seconds. It is spread over the rounds in this many parts, so
 * that the peer's turns stay close to ours. */
enum { PARTS = 8 };

enum { PATIENCE_SECONDS = 60 };

/* OPM rounds its Omegas to seven digits, which a derivative or a split amplifies. */
static const double TOLERANCE = 1e-4;

/* A peer counts even if it fails on a few cells. */
static const double LEAST_AGREEMENT = 0.9;

struct comparison {
    const char *name, *location;
    const struct peer *peer;
    json_t *record;
    size_t cells;
    size_t first, part; /* the cells of the next timed call */
    double *answers;    /* shared with child processes */
    double seconds;     /* of the last trial, or infinite if it did not count */
};

static void solve_part(void *context) {
    struct comparison *comparison = context;
    if (comparison->first + comparison->part > comparison->cells) {
        comparison->first = 0;
    }
    comparison->peer->solve(comparison->first, comparison->first + comparison->part,
                            comparison->answers);
    comparison->first += comparison->part;
}

static void idle(void *context) {
    const struct comparison *comparison = context;
    comparison->peer->idle(comparison->part);
}

static void withdraw(struct comparison *comparison, const char *reason) {
    json_object_clear(comparison->record);
    json_object_set_new(comparison->record, "absent", json_string(reason));
    comparison->peer = NULL;
    comparison->seconds = HUGE_VAL;
}

static double now(void) {
    struct timespec time;
    (void)clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

/* In a child process, because a peer may hang or end its process on a cell that it cannot solve. */
static bool solve_safely(struct comparison *comparison) {
    double *seconds = comparison->answers - 1;
    *seconds = HUGE_VAL;
    pid_t child = fork();
    if (child == 0) {
        (void)alarm(PATIENCE_SECONDS);
        double start = now();
        comparison->peer->solve(0, comparison->cells, comparison->answers);
        double end = now();
        if (comparison->peer->finish != NULL) {
            comparison->peer->finish(comparison->cells, comparison->answers);
        }
        *seconds = end - start;
        _exit(EXIT_SUCCESS);
    }
    if (child < 0 || waitpid(child, NULL, 0) != child) {
        fail("cannot start a process for %s", comparison->name);
    }
    comparison->seconds = *seconds;
    return isfinite(*seconds);
}

static void try_out(struct comparison *comparison, const struct problem *problem,
                    const double *ours, size_t cells) {
    comparison->cells = cells;
    if (!solve_safely(comparison)) {
        withdraw(comparison, "it hung or ended its process on these cells");
        return;
    }
    size_t agreeing = 0;
    double largest = 0;
    for (size_t cell = 0; cell < cells; cell++) {
        double gap = answer_difference(problem, cell, ours, comparison->answers);
        if (gap <= TOLERANCE) {
            agreeing++;
            largest = fmax(largest, gap);
        }
    }
    bool counts = (double)agreeing >= LEAST_AGREEMENT * (double)cells;
    set_count(comparison->record, "compared", cells);
    set_count(comparison->record, "agreeing", agreeing);
    set_number(comparison->record, "largest_difference", largest);
    json_object_set_new(comparison->record, "counts", json_boolean(counts));
    if (problem->task == PEER_ENVELOPE) {
        set_count(comparison->record, "points", (size_t)comparison->answers[2]);
    }
    if (!counts) {
        comparison->seconds = HUGE_VAL;
    }
}

static void enter(struct comparison *comparison, const struct problem *problem,
                  const double *ours) {
    if (ours == NULL) {
        withdraw(comparison, "it is set up for SRK and Peng-Robinson only");
        return;
    }
    if (comparison->peer == NULL) {
        void *module = dlopen(comparison->location, RTLD_NOW);
        comparison->peer = module != NULL ? dlsym(module, "opm_peer") : NULL;
    }
    const char *refusal = comparison->peer != NULL
                              ? comparison->peer->open(comparison->location, problem)
                              : dlerror();
    if (comparison->peer == NULL || refusal != NULL) {
        withdraw(comparison, refusal);
        return;
    }
    double *shared = mmap(NULL, (FUGAX_BLOCK + problem->cells * problem->width) * sizeof *shared,
                          PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (shared == MAP_FAILED) {
        fail("no memory for the answers of %s", comparison->name);
    }
    comparison->answers = shared + FUGAX_BLOCK; /* the line before carries the trial's time */
    try_out(comparison, problem, ours, problem->cells < SAMPLE ? problem->cells : SAMPLE);
}

static void queue(struct run *run, struct comparison *comparison) {
    comparison->part = comparison->cells > SAMPLE ? comparison->cells / PARTS : comparison->cells;
    run_add(run, comparison->name, solve_part, comparison, comparison->part);
    if (comparison->peer->idle != NULL) {
        char label[LABEL_SIZE];
        (void)snprintf(label, sizeof label, "%s/idle", comparison->name);
        run_add(run, label, idle, comparison, comparison->part);
    }
}

void add_peers(struct run *run, enum peer_task task, const fugax_fluid *fluid,
               struct states states) {
    const struct comparison known[] = {
        {.name = "thermopack", .location = run->settings.thermopack, .peer = &thermopack_peer},
        {.name = "OPM", .location = run->settings.opm},
        {.name = "open-darts-flash", .location = run->settings.darts, .peer = &darts_peer}};
    struct comparison *comparisons = allocate(COUNT_OF(known), sizeof *comparisons);
    size_t count = 0;
    for (size_t i = 0; i < COUNT_OF(known); i++) {
        if (known[i].location != NULL) {
            comparisons[count++] = known[i];
        }
    }
    struct problem *problem = allocate(1, sizeof *problem);
    const double *ours = count > 0 ? pose_problem(problem, task, fluid, states) : NULL;
    double fastest = HUGE_VAL;
    for (size_t i = 0; i < count; i++) {
        comparisons[i].record = section(section(run->results, "peers"), comparisons[i].name);
        enter(&comparisons[i], problem, ours);
        fastest = fmin(fastest, comparisons[i].seconds);
    }
    for (struct comparison *comparison = comparisons; comparison < comparisons + count;
         comparison++) {
        bool is_close = comparison->peer != NULL && comparison->seconds < FAR_BEHIND * fastest;
        if (is_close && comparison->cells < problem->cells) {
            try_out(comparison, problem, ours, problem->cells);
        }
        if (comparison->peer != NULL) {
            queue(run, comparison);
        }
    }
}
