#include "contest.h"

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

struct entrant {
    const char *name, *location;
    const struct peer *peer;
    json_t *record;
    size_t cells;
    size_t first, part; /* the cells of the next timed call */
    double *answers;    /* shared with child processes */
    double seconds;     /* of the last trial, or infinite if it did not count */
};

static void solve_part(void *context) {
    struct entrant *entrant = context;
    if (entrant->first + entrant->part > entrant->cells) {
        entrant->first = 0;
    }
    entrant->peer->solve(entrant->first, entrant->first + entrant->part, entrant->answers);
    entrant->first += entrant->part;
}

static void idle(void *context) {
    const struct entrant *entrant = context;
    entrant->peer->idle(entrant->part);
}

static void withdraw(struct entrant *entrant, const char *reason) {
    json_object_clear(entrant->record);
    json_object_set_new(entrant->record, "absent", json_string(reason));
    entrant->peer = NULL;
    entrant->seconds = HUGE_VAL;
}

static double now(void) {
    struct timespec time;
    (void)clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

/* In a child process, because a peer may hang or end its process on a cell that it cannot solve. */
static bool solve_safely(struct entrant *entrant) {
    double *seconds = entrant->answers - 1;
    *seconds = HUGE_VAL;
    pid_t child = fork();
    if (child == 0) {
        (void)alarm(PATIENCE_SECONDS);
        double start = now();
        entrant->peer->solve(0, entrant->cells, entrant->answers);
        double end = now();
        if (entrant->peer->finish != NULL) {
            entrant->peer->finish(entrant->cells, entrant->answers);
        }
        *seconds = end - start;
        _exit(EXIT_SUCCESS);
    }
    if (child < 0 || waitpid(child, NULL, 0) != child) {
        fail("cannot start a process for %s", entrant->name);
    }
    entrant->seconds = *seconds;
    return isfinite(*seconds);
}

static void try_out(struct entrant *entrant, const struct problem *problem, const double *ours,
                    size_t cells) {
    entrant->cells = cells;
    if (!solve_safely(entrant)) {
        withdraw(entrant, "it hung or ended its process on these cells");
        return;
    }
    size_t agreeing = 0;
    double largest = 0;
    for (size_t cell = 0; cell < cells; cell++) {
        double gap = answer_difference(problem, cell, ours, entrant->answers);
        if (gap <= TOLERANCE) {
            agreeing++;
            largest = fmax(largest, gap);
        }
    }
    bool counts = (double)agreeing >= LEAST_AGREEMENT * (double)cells;
    set_count(entrant->record, "compared", cells);
    set_count(entrant->record, "agreeing", agreeing);
    set_number(entrant->record, "largest_difference", largest);
    json_object_set_new(entrant->record, "counts", json_boolean(counts));
    if (problem->task == PEER_ENVELOPE) {
        set_count(entrant->record, "points", (size_t)entrant->answers[2]);
    }
    if (!counts) {
        entrant->seconds = HUGE_VAL;
    }
}

static void enter(struct entrant *entrant, const struct problem *problem, const double *ours) {
    if (ours == NULL) {
        withdraw(entrant, "it is set up for SRK and Peng-Robinson only");
        return;
    }
    if (entrant->peer == NULL) {
        void *module = dlopen(entrant->location, RTLD_NOW);
        entrant->peer = module != NULL ? dlsym(module, "opm_peer") : NULL;
    }
    const char *refusal =
        entrant->peer != NULL ? entrant->peer->open(entrant->location, problem) : dlerror();
    if (entrant->peer == NULL || refusal != NULL) {
        withdraw(entrant, refusal);
        return;
    }
    double *shared = mmap(NULL, (FUGAX_BLOCK + problem->cells * problem->width) * sizeof *shared,
                          PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (shared == MAP_FAILED) {
        fail("no memory for the answers of %s", entrant->name);
    }
    entrant->answers = shared + FUGAX_BLOCK; /* the line before carries the trial's time */
    try_out(entrant, problem, ours, problem->cells < SAMPLE ? problem->cells : SAMPLE);
}

static void queue(struct run *run, struct entrant *entrant) {
    entrant->part = entrant->cells > SAMPLE ? entrant->cells / PARTS : entrant->cells;
    run_add(run, entrant->name, solve_part, entrant, entrant->part);
    if (entrant->peer->idle != NULL) {
        char label[LABEL_SIZE];
        (void)snprintf(label, sizeof label, "%s/idle", entrant->name);
        run_add(run, label, idle, entrant, entrant->part);
    }
}

void add_peers(struct run *run, enum peer_task task, const fugax_fluid *fluid,
               struct states states) {
    const struct entrant known[] = {
        {.name = "thermopack", .location = run->settings.thermopack, .peer = &thermopack_peer},
        {.name = "OPM", .location = run->settings.opm},
        {.name = "open-darts-flash", .location = run->settings.darts, .peer = &darts_peer}};
    struct entrant *entrants = allocate(COUNT_OF(known), sizeof *entrants);
    size_t count = 0;
    for (size_t i = 0; i < COUNT_OF(known); i++) {
        if (known[i].location != NULL) {
            entrants[count++] = known[i];
        }
    }
    struct problem *problem = allocate(1, sizeof *problem);
    const double *ours = count > 0 ? pose_problem(problem, task, fluid, states) : NULL;
    double fastest = HUGE_VAL;
    for (size_t i = 0; i < count; i++) {
        entrants[i].record = section(section(run->results, "peers"), entrants[i].name);
        enter(&entrants[i], problem, ours);
        fastest = fmin(fastest, entrants[i].seconds);
    }
    for (struct entrant *entrant = entrants; entrant < entrants + count; entrant++) {
        bool contends = entrant->peer != NULL && entrant->seconds < FAR_BEHIND * fastest;
        if (contends && entrant->cells < problem->cells) {
            try_out(entrant, problem, ours, problem->cells);
        }
        if (entrant->peer != NULL) {
            queue(run, entrant);
        }
    }
}
