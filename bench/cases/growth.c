/* Where a cliff could hide: tiny amounts, many components, few and many cells. */
#include "cases.h"
#include "fluids.h"

#include <stdio.h>

/* The most that the arrays of one call may take. */
static const double MAX_BYTES = 2e9;

static void add_traces(struct run *run, fugax_task task, size_t cells, const char *const *outputs) {
    /* The square of 1e-160 is subnormal, and so is 1e-310 itself. */
    static const double amounts[] = {0, 1e-30, 1e-160, 1e-300, 1e-310};
    fugax_fluid *fluid = load_fluid(&run->settings, run->settings.isa);
    struct states states = random_states(fluid, run->settings.P, run->settings.T, cells);
    add_call(run, "ordinary", call_new(fluid, task, states, FUGAX_BLOCKED, outputs));
    for (size_t i = 0; i < COUNT_OF(amounts); i++) {
        char label[LABEL_SIZE];
        (void)snprintf(label, sizeof label, "%.1g", amounts[i]);
        add_call(run, label,
                 call_new(fluid, task, with_traces(states, amounts[i]), FUGAX_BLOCKED, outputs));
    }
}

void measure_traces(struct run *run) {
    add_traces(run, FUGAX_TASK_EVAL, TILE_CELLS, JACOBIAN);
}

void measure_flash_traces(struct run *run) {
    add_traces(run, FUGAX_TASK_FLASH, 2000, SPLIT);
}

static void add_point(struct run *run, const char *series, size_t size, struct call *call) {
    char label[LABEL_SIZE];
    (void)snprintf(label, sizeof label, "%s/%zu", series, size);
    add_call(run, label, call);
}

void measure_components(struct run *run) {
    static const size_t counts[] = {2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 25, 32, 50, 70, 100};
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        fugax_fluid *fluid = graded_fluid(counts[i], run->settings.isa);
        add_point(run, "lnphi", counts[i], eval_call(run, fluid, TILE_CELLS, LNPHI));
        add_point(run, "jacobian", counts[i], eval_call(run, fluid, TILE_CELLS, JACOBIAN));
    }
}

/* Every size works on the start of one set of blocked arrays. */
static void add_sizes(struct run *run, const char *series, const fugax_fluid *fluid,
                      const char *const *outputs) {
    static const size_t sizes[] = {1,    3,     8,     32,     100,     300,     1000,
                                   3000, 10000, 30000, 100000, 1000000, 10000000};
    const struct call *one = eval_call(run, fluid, 1, outputs);
    double cell_bytes = (double)((call_reads(one) + call_writes(one)) * sizeof(double));
    size_t count = COUNT_OF(sizes);
    while ((double)sizes[count - 1] * cell_bytes > MAX_BYTES) {
        count--;
    }
    const struct call *largest = eval_call(run, fluid, sizes[count - 1], outputs);
    for (size_t i = 0; i < count; i++) {
        struct call *call = call_copy(largest);
        call->cells = sizes[i];
        add_point(run, series, sizes[i], call);
    }
}

void measure_cells(struct run *run) {
    fugax_fluid *fluid = load_fluid(&run->settings, run->settings.isa);
    add_sizes(run, "lnphi", fluid, LNPHI);
    add_sizes(run, "jacobian", fluid, JACOBIAN);
}
