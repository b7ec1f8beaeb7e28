/* Flashes from cold at the H, S, U and V of a flash at given P and T, beside that flash. */
#include "cases.h"
#include "fluids.h"
#include "peers/comparison.h"

enum { SIDE = 64 };

/* A state that meets the given values lies this near the one that they came from. */
static const double ROUND_TRIP_TOLERANCE = 1e-6;

static void measure_pair(struct run *run, const char *first, const char *second,
                         const enum peer_task *task) {
    static const char *const state[] = {"P", "T", "H", "S", "U", "V", NULL};
    fugax_fluid *fluid = load_fluid(&run->settings, run->settings.isa);
    struct states states = shuffled_grid(fluid, run->settings.P, run->settings.T, SIDE);
    if (task != NULL) {
        struct states sample = states;
        sample.cells = SLOW_PEER_CELLS;
        add_peers(run, *task, fluid, sample);
    }
    struct call *at_pt = flash_call(fluid, states, FUGAX_STABILITY_FAST);
    add_flash(run, "PT", at_pt);
    struct call *source = call_new(fluid, FUGAX_TASK_FLASH, states, FUGAX_BLOCKED, state);
    call_make(source);

    struct call *call = flash_call(fluid, states, FUGAX_STABILITY_FAST);
    call->inputs[0] = call->inputs[2]; /* the amounts alone stay */
    call->input_entries[0] = call->input_entries[2];
    call->input_count = 1;
    call_feed(call, source, first);
    call_feed(call, source, second);
    call_add_output(call, "P", 0);
    call_add_output(call, "T", 0);
    add_flash(run, "fugax", call);
    require_agreement("the round trip", call, at_pt, ROUND_TRIP_TOLERANCE);
}

void measure_given_ph(struct run *run) {
    measure_pair(run, "P", "H", &(enum peer_task){PEER_PH});
}

void measure_given_ps(struct run *run) {
    measure_pair(run, "P", "S", &(enum peer_task){PEER_PS});
}

void measure_given_vt(struct run *run) {
    measure_pair(run, "V", "T", NULL);
}

void measure_given_uv(struct run *run) {
    measure_pair(run, "U", "V", &(enum peer_task){PEER_UV});
}
