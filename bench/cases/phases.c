/* Flashes with a second liquid, with water, and with brine. */
#include "cases.h"
#include "fluids.h"
#include "peers/comparison.h"

#include <string.h>

enum { CELLS = 4096 };

static const char *const THREE_PHASES[] = {
    "phases",   "vapor.fraction", "liquid.fraction", "liquid2.fraction",
    "liquid.x", "vapor.x",        "liquid2.x",       NULL};

/* The share of each that is added, in turn, to North Ward Estes oil. */
static const struct range GAS_SHARE = {0.7, 0.97};
static const struct range WATER_SHARE = {0.05, 0.8};

static const struct range MOLALITY = {0, 5};

/* Both fluid files end in CO2 and the oil's six components; a wet one starts with water. */
static struct states flooded_oil(const struct run *run, const fugax_fluid *fluid) {
    static const double oil[] = {0, 0.203746, 0.118964, 0.149613, 0.288639, 0.150218, 0.08882};
    size_t count = fugax_fluid_components(fluid);
    if (count != COUNT_OF(oil) && count != COUNT_OF(oil) + 1) {
        fail("this case is for North Ward Estes oil");
    }
    size_t co2 = count - COUNT_OF(oil);
    struct states states = random_states(fluid, run->settings.P, run->settings.T, CELLS);
    double *added = allocate(count, sizeof *added);
    memcpy(added + co2, oil, sizeof oil);
    blend(states, added, (struct range){1, 1});
    memset(added, 0, count * sizeof *added);
    added[co2] = 0.95;
    added[co2 + 1] = 0.05;
    blend(states, added, GAS_SHARE);
    if (co2 > 0) {
        memset(added, 0, count * sizeof *added);
        added[0] = 1;
        blend(states, added, WATER_SHARE);
    }
    return states;
}

void measure_three_phases(struct run *run) {
    fugax_fluid *fluid = load_fluid(&run->settings, run->settings.isa);
    struct states states = flooded_oil(run, fluid);
    struct states sample = states;
    sample.cells = SLOW_PEER_CELLS;
    add_peers(run, PEER_THREE_PHASES, fluid, sample);
    struct call *call = call_new(fluid, FUGAX_TASK_FLASH, states, FUGAX_BLOCKED, THREE_PHASES);
    call->options.max_phases = 3;
    add_flash(run, "fugax", call);
}

void measure_four_phases(struct run *run) {
    fugax_fluid *fluid = load_fluid(&run->settings, run->settings.isa);
    struct states states = flooded_oil(run, fluid);
    add_flash(run, "two_phases", flash_call(fluid, states, FUGAX_STABILITY_THOROUGH));
    struct call *call = call_new(fluid, FUGAX_TASK_FLASH, states, FUGAX_BLOCKED, THREE_PHASES);
    call_add_output(call, "aqueous.fraction", 0);
    call_add_output(call, "aqueous.x", 0);
    call->options.max_phases = 4;
    add_flash(run, "four_phases", call);
}

static void add_split(struct run *run, const char *label, struct call *call) {
    call->options.stability = FUGAX_STABILITY_FAST;
    add_flash(run, label, call);
    for (size_t cell = 0; cell < call->cells; cell++) {
        if (call_value(call, 0, cell, 0) != 2) {
            fail("%s: cell %zu does not split", label, cell);
        }
    }
}

/* The baseline is a dry fluid of as many components. */
void measure_brine(struct run *run) {
    static const char *const outputs[] = {"phases", "aqueous.fraction", "aqueous.x", "vapor.x",
                                          NULL};
    fugax_fluid *dry = load_baseline(&run->settings);
    struct states states = random_states(dry, run->settings.P, run->settings.T, CELLS);
    add_split(run, "dry", call_new(dry, FUGAX_TASK_FLASH, states, FUGAX_BLOCKED, SPLIT));

    fugax_fluid *wet = load_fluid(&run->settings, run->settings.isa);
    states = random_states(wet, run->settings.P, run->settings.T, CELLS);
    struct call *call = call_new(wet, FUGAX_TASK_FLASH, states, FUGAX_BLOCKED, outputs);
    call_add_input(call, "salinity", random_values(MOLALITY, CELLS), 1);
    add_split(run, "brine", call);
}
