/* The flash over a P-T grid of one feed: cold, warm, cell by cell, threaded and with derivatives.
 */
#include "cases.h"
#include "fluids.h"
#include "machine/machine.h"
#include "peers/comparison.h"

#include <math.h>
#include <string.h>

enum { SIDE = 100, TRACED_CELLS = 128, MANY_COMPONENTS = 50 };

static const double WARM_PRESSURE_FACTOR = 1.005;

/* Two paths to equal fugacities end this near each other, close to the critical point too. */
static const double PATH_TOLERANCE = 1e-6;

struct call *flash_call(const fugax_fluid *fluid, struct states states,
                        fugax_stability_test stability) {
    struct call *call = call_new(fluid, FUGAX_TASK_FLASH, states, FUGAX_BLOCKED, SPLIT);
    call->options.stability = stability;
    return call;
}

/* The counts come from a call of their own, so that the timed one writes only what peers do. */
static void record_iterations(json_t *record, const struct call *timed) {
    static const char *const names[] = {"phases", "stability_iterations", "split_iterations",
                                        "occupancy"};
    struct call *call = call_copy(timed);
    call->output_count = 0;
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        call_add_output(call, names[i], 0);
    }
    call_make(call);
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        double total = 0;
        double most = 0;
        size_t solved = 0;
        for (size_t cell = 0; cell < call->cells; cell++) {
            if (call_solved(call, cell)) {
                total += call_value(call, i, cell, 0);
                most = fmax(most, call_value(call, i, cell, 0));
                solved++;
            }
        }
        set_number(section(record, "mean"), names[i], total / (double)solved);
        set_number(section(record, "most"), names[i], most);
    }
}

json_t *add_flash(struct run *run, const char *label, struct call *call) {
    json_t *record = add_call(run, label, call);
    record_iterations(record, call);
    return record;
}

/* The new state goes to an array of its own, so that every repeat starts from the old one. */
static void add_warm(struct run *run, const char *label, const struct call *cold,
                     struct states before, const char *state, int bypass) {
    struct call *previous = flash_call(cold->fluid, before, cold->options.stability);
    previous->options.bypass = bypass;
    call_add_output(previous, state, 0);
    call_make(previous);

    struct call *warm = call_copy(previous);
    memcpy(warm->inputs, cold->inputs, sizeof warm->inputs);
    warm->output_count--;
    call_feed(warm, previous, state);
    call_add_output(warm, state, 0);
    add_flash(run, label, warm);
    require_agreement(label, warm, cold, PATH_TOLERANCE);
}

static void add_warm_starts(struct run *run, const fugax_fluid *fluid, struct states states) {
    struct states next = compressed(states, WARM_PRESSURE_FACTOR);
    struct call *cold = flash_call(fluid, next, FUGAX_STABILITY_FAST);
    call_make(cold);
    add_warm(run, "warm", cold, states, "state", 0);
    add_warm(run, "warm_bypass", cold, states, "state", 1);
    cold = flash_call(fluid, next, FUGAX_STABILITY_THOROUGH);
    call_make(cold);
    add_warm(run, "thorough_warm_bypass", cold, states, "wide_state", 1);
}

static void add_one_cell(struct run *run, const char *label, const struct call *batch,
                         struct states states) {
    struct call *call = call_new(batch->fluid, FUGAX_TASK_FLASH, states, FUGAX_BY_CELL, SPLIT);
    call->options = batch->options;
    add_one_by_one(run, label, call);
    require_agreement(label, call, batch, PATH_TOLERANCE);
}

static void add_derivatives(struct run *run, const fugax_fluid *fluid, struct states states) {
    static const char *const names[] = {"vapor.fraction_P", "vapor.fraction_T", "vapor.fraction_n",
                                        "liquid.x_P",       "liquid.x_T",       "liquid.x_n",
                                        "vapor.x_P",        "vapor.x_T",        "vapor.x_n"};
    struct call *call = flash_call(fluid, states, FUGAX_STABILITY_FAST);
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        call_add_output(call, names[i], 0);
    }
    add_flash(run, "derivatives", call);
}

void measure_flash(struct run *run) {
    fugax_fluid *fluid = load_fluid(&run->settings, run->settings.isa);
    struct states states = shuffled_grid(fluid, run->settings.P, run->settings.T, SIDE);
    add_peers(run, PEER_FLASH, fluid, states);

    struct call *fast = flash_call(fluid, states, FUGAX_STABILITY_FAST);
    struct call *traced = call_copy(fast);
    traced->cells = TRACED_CELLS;
    count_instructions(run, add_flash(run, "fugax", fast), traced);

    struct call *thorough = flash_call(fluid, states, FUGAX_STABILITY_THOROUGH);
    add_flash(run, "thorough", thorough);
    struct call *four_phases = flash_call(fluid, states, FUGAX_STABILITY_THOROUGH);
    four_phases->options.max_phases = 4;
    add_flash(run, "thorough_four_phases", four_phases);
    add_one_cell(run, "one_cell", fast, states);
    add_one_cell(run, "thorough_one_cell", thorough, states);
    add_warm_starts(run, fluid, states);
    add_derivatives(run, fluid, states);
}

/* For fluids that are too large for the whole case. */
void measure_thorough(struct run *run) {
    fugax_fluid *fluid = load_fluid(&run->settings, run->settings.isa);
    size_t side = fugax_fluid_components(fluid) > MANY_COMPONENTS ? SIDE / 5 : SIDE / 2;
    struct states states = shuffled_grid(fluid, run->settings.P, run->settings.T, side);
    if (fugax_fluid_components(fluid) <= MANY_COMPONENTS) {
        struct states sample = states;
        sample.cells = TILE_CELLS;
        add_peers(run, PEER_FLASH, fluid, sample);
    }
    add_flash(run, "fugax", flash_call(fluid, states, FUGAX_STABILITY_FAST));
    add_flash(run, "thorough", flash_call(fluid, states, FUGAX_STABILITY_THOROUGH));
}

/* A case of its own: once a process has threads, malloc takes locks, which would slow a peer. */
void measure_threads(struct run *run) {
    fugax_fluid *fluid = load_fluid(&run->settings, run->settings.isa);
    struct states states = shuffled_grid(fluid, run->settings.P, run->settings.T, SIDE);
    struct call *single = flash_call(fluid, states, FUGAX_STABILITY_FAST);
    add_call(run, "one_thread", single);
    if (fugax_max_threads() > 1) {
        struct call *threaded = flash_call(fluid, states, FUGAX_STABILITY_FAST);
        threaded->options.threads = 2;
        add_call(run, "two_threads", threaded);
        require_agreement("two_threads", threaded, single, 0);
    }
}
