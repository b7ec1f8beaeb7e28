/* What one core can do at best: arithmetic on each instruction set, and bandwidth. */
#include "cases.h"
#include "machine/machine.h"

#include <stdio.h>

static void add_rate(struct run *run, const char *isa, const char *operation, work_function *work,
                     size_t lanes) {
    char label[LABEL_SIZE];
    (void)snprintf(label, sizeof label, "%s/%s", operation, isa);
    double *number = allocate(1, sizeof *number);
    set_count(run_add(run, label, work, number, PROBE_OPERATIONS), "lanes", lanes);
}

/* A cell is one double here. */
static void add_bandwidth(struct run *run, const char *level, size_t bytes) {
    size_t cells = bytes / sizeof(double);
    double *array = allocate(cells, sizeof *array);
    struct call reading = {.cells = cells, .input_entries = {1}, .input_count = 1};
    reading.inputs[0].data = array;
    struct call writing = {.cells = cells, .output_entries = {1}, .output_count = 1};
    writing.outputs[0].data = array;

    char label[LABEL_SIZE];
    (void)snprintf(label, sizeof label, "read/%s", level);
    add_fastest_move(run, label, call_copy(&reading), STORE_PLAIN);
    (void)snprintf(label, sizeof label, "write/%s", level);
    add_fastest_move(run, label, call_copy(&writing), STORE_PLAIN);
    (void)snprintf(label, sizeof label, "stream/%s", level);
    add_fastest_move(run, label, call_copy(&writing), STORE_STREAMING);
}

void measure_limits(struct run *run) {
    for (fugax_isa isa = FUGAX_ISA_PORTABLE; fugax_isa_name(isa) != NULL; isa++) {
        const struct probes *probes = probes_of(isa);
        if (probes != NULL) {
            add_rate(run, fugax_isa_name(isa), "fma", probes->multiply_add, probes->lanes);
            add_rate(run, fugax_isa_name(isa), "divide", probes->divide, probes->lanes);
        }
    }
    add_bandwidth(run, "L2", (size_t)192 << 10U);
    add_bandwidth(run, "memory", (size_t)256 << 20U);
}
