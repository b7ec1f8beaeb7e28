#include "call.h"

#include <math.h>
#include <string.h>

const char *const LNPHI[] = {"lnphi", NULL};
const char *const JACOBIAN[] = {"Z", "lnphi", "lnphi_P", "lnphi_T", "lnphi_n", NULL};
const char *const SECOND_ORDER[] = {"lnphi_PP", "lnphi_PT", "lnphi_TT", "lnphi_nP",
                                    "lnphi_nT", "lnphi_nn", NULL};
const char *const SPLIT[] = {"phases", "vapor.fraction", "liquid.x", "vapor.x", NULL};

static size_t position(const struct call *call, size_t cell, size_t entry, size_t entries) {
    switch (call->layout) {
    case FUGAX_BY_CELL:
        return cell * entries + entry;
    case FUGAX_BY_COMPONENT:
        return entry * call->cells + cell;
    default:
        return fugax_blocked_index(cell, entry, entries);
    }
}

static double *new_array(const struct call *call, size_t entries) {
    double *array = fugax_blocked_alloc(call->cells, entries);
    if (array == NULL) {
        fail("no memory for %zu cells of %zu numbers", call->cells, entries);
    }
    return array;
}

static void add_input(struct call *call, const char *name, const double *data, size_t entries) {
    call->inputs[call->input_count] = fugax_in(name, data, call->layout);
    call->input_entries[call->input_count++] = entries;
}

void call_add_input(struct call *call, const char *name, const double *by_cell, size_t entries) {
    double *data = new_array(call, entries);
    for (size_t cell = 0; cell < call->cells; cell++) {
        for (size_t entry = 0; entry < entries; entry++) {
            data[position(call, cell, entry, entries)] = by_cell[cell * entries + entry];
        }
    }
    add_input(call, name, data, entries);
}

void call_add_output(struct call *call, const char *name, unsigned flags) {
    fugax_output_info info = {.size = sizeof info};
    fugax_error error;
    if (fugax_describe(call->fluid, call->task, name, &info, &error) != FUGAX_OK) {
        fail("%s", error.message);
    }
    bool packed = flags == FUGAX_PACKED && info.packed_entries > 0;
    size_t entries = packed ? info.packed_entries : info.entries;
    fugax_output output = fugax_out(name, new_array(call, entries), call->layout);
    output.flags = packed ? FUGAX_PACKED : 0;
    call->outputs[call->output_count] = output;
    call->output_entries[call->output_count++] = entries;
}

struct call *call_new(const fugax_fluid *fluid, fugax_task task, struct states states,
                      fugax_layout layout, const char *const *outputs) {
    struct call *call = allocate(1, sizeof *call);
    *call = (struct call){.fluid = fluid,
                          .task = task,
                          .layout = layout,
                          .options = fugax_default_options(),
                          .cells = states.cells,
                          .status = allocate(states.cells, 1)};
    if (task != FUGAX_TASK_SATURATION) {
        call_add_input(call, "P", states.P, 1);
    }
    call_add_input(call, "T", states.T, 1);
    call_add_input(call, "n", states.n, states.components);
    for (; *outputs != NULL; outputs++) {
        call_add_output(call, *outputs, 0);
    }
    return call;
}

struct call *call_copy(const struct call *call) {
    return memcpy(allocate(1, sizeof *call), call, sizeof *call);
}

void call_feed(struct call *call, const struct call *source, const char *name) {
    for (size_t i = 0; i < source->output_count; i++) {
        if (strcmp(source->outputs[i].name, name) == 0) {
            add_input(call, name, source->outputs[i].data, source->output_entries[i]);
        }
    }
}

void call_make(void *context) {
    typedef fugax_code task_function(const fugax_fluid *, size_t, const fugax_input *, size_t,
                                     const fugax_output *, size_t, uint8_t *, const fugax_options *,
                                     fugax_error *);
    static task_function *const tasks[] = {[FUGAX_TASK_EVAL] = fugax_eval,
                                           [FUGAX_TASK_FLASH] = fugax_flash,
                                           [FUGAX_TASK_STABILITY] = fugax_stability,
                                           [FUGAX_TASK_SATURATION] = fugax_saturation};
    const struct call *call = context;
    fugax_error error;
    if (tasks[call->task](call->fluid, call->cells, call->inputs, call->input_count, call->outputs,
                          call->output_count, call->status, &call->options, &error) != FUGAX_OK) {
        fail("%s", error.message);
    }
}

double call_value(const struct call *call, size_t output, size_t cell, size_t entry) {
    return call->outputs[output].data[position(call, cell, entry, call->output_entries[output])];
}

bool call_solved(const struct call *call, size_t cell) {
    return call->status[cell] < FUGAX_STATUS_NONE;
}

static size_t sum(const size_t *values, size_t count) {
    size_t total = 0;
    for (size_t i = 0; i < count; i++) {
        total += values[i];
    }
    return total;
}

size_t call_reads(const struct call *call) {
    return sum(call->input_entries, call->input_count);
}

size_t call_writes(const struct call *call) {
    return sum(call->output_entries, call->output_count);
}

json_t *add_call(struct run *run, const char *label, struct call *call) {
    call_make(call);
    size_t cells_of[FUGAX_STATUS_NOT_CONVERGED + 1] = {0};
    for (size_t cell = 0; cell < call->cells; cell++) {
        cells_of[call->status[cell]]++;
    }
    json_t *record = run_add(run, label, call_make, call, call->cells);
    set_count(record, "numbers_read", call_reads(call));
    set_count(record, "numbers_written", call_writes(call));
    for (size_t status = 0; status < COUNT_OF(cells_of); status++) {
        if (cells_of[status] > 0) {
            set_count(section(record, "status"), fugax_status_name((int)status), cells_of[status]);
        }
    }
    return record;
}

struct prepared {
    const struct call *call;
    fugax_plan *plan;
    fugax_workspace *workspace;
};

static void run_one_by_one(void *context) {
    const struct prepared *prepared = context;
    const struct call *call = prepared->call;
    const double *inputs[MAX_INPUTS];
    double *outputs[MAX_OUTPUTS];
    for (size_t cell = 0; cell < call->cells; cell++) {
        for (size_t i = 0; i < call->input_count; i++) {
            inputs[i] = call->inputs[i].data + cell * call->input_entries[i];
        }
        for (size_t i = 0; i < call->output_count; i++) {
            outputs[i] = call->outputs[i].data + cell * call->output_entries[i];
        }
        if (fugax_plan_run(prepared->plan, prepared->workspace, 1, inputs, outputs,
                           call->status + cell, NULL) != FUGAX_OK) {
            fail("a plan did not run");
        }
    }
}

void add_one_by_one(struct run *run, const char *label, const struct call *call) {
    struct prepared *prepared = allocate(1, sizeof *prepared);
    prepared->call = call;
    fugax_error error;
    if (fugax_plan_create(call->fluid, call->task, 1, call->inputs, call->input_count,
                          call->outputs, call->output_count, &call->options, FUGAX_PLAN_ONE_CELL,
                          &prepared->plan, &error) != FUGAX_OK ||
        fugax_workspace_create(prepared->plan, &prepared->workspace, &error) != FUGAX_OK) {
        fail("%s", error.message);
    }
    run_one_by_one(prepared);
    run_add(run, label, run_one_by_one, prepared, call->cells);
}

void require_agreement(const char *label, const struct call *call, const struct call *reference,
                       double tolerance) {
    for (size_t output = 0; output < reference->output_count; output++) {
        for (size_t cell = 0; cell < reference->cells; cell++) {
            bool solved = call_solved(call, cell) && call_solved(reference, cell);
            for (size_t entry = 0; entry < reference->output_entries[output]; entry++) {
                double value = call_value(call, output, cell, entry);
                double expected = call_value(reference, output, cell, entry);
                if (solved && !(fabs(value - expected) <= tolerance * (1 + fabs(expected)))) {
                    fail("%s: %s of cell %zu is %.17g, not %.17g", label,
                         reference->outputs[output].name, cell, value, expected);
                }
            }
        }
    }
}
