/* Bubble points and a whole envelope of one feed. */
#include "cases.h"
#include "fluids.h"
#include "peers/comparison.h"

/* TILE_CELLS temperatures, evenly spaced over the settings' range. */
static struct states feed_states(const struct run *run, const fugax_fluid *fluid) {
    struct range T = run->settings.T;
    struct states states = shuffled_grid(fluid, run->settings.P, T, 16);
    for (size_t cell = 0; cell < states.cells; cell++) {
        states.T[cell] = T.low + (T.high - T.low) * (double)cell / (double)(states.cells - 1);
    }
    return states;
}

void measure_saturation(struct run *run) {
    static const char *const outputs[] = {"P", "incipient.x", NULL};
    fugax_fluid *fluid = load_fluid(&run->settings, run->settings.isa);
    struct states states = feed_states(run, fluid);
    add_peers(run, PEER_BUBBLE, fluid, states);
    add_call(run, "fugax", call_new(fluid, FUGAX_TASK_SATURATION, states, FUGAX_BLOCKED, outputs));
}

static void trace_and_free(void *fluid) {
    fugax_curve_free(trace_envelope(fluid));
}

void measure_envelope(struct run *run) {
    fugax_fluid *fluid = load_fluid(&run->settings, run->settings.isa);
    struct states states = feed_states(run, fluid);
    states.cells = 1;
    add_peers(run, PEER_ENVELOPE, fluid, states);
    fugax_curve *curve = trace_envelope(fluid);
    set_count(run_add(run, "fugax", trace_and_free, fluid, 1), "points", fugax_curve_points(curve));
    fugax_curve_free(curve);
}
