/* A prepared flash of one cell a call, from C and from Python. */
#include "cases.h"
#include "channel.h"
#include "fluids.h"

enum { SIDE = 50 };

static void flash_in_python(void *channel) {
    double order = 0;
    channel_send(channel, &order, 1);
    channel_receive(channel, &order, 1);
}

void measure_python(struct run *run) {
    fugax_fluid *fluid = load_fluid(&run->settings, run->settings.isa);
    struct states states = shuffled_grid(fluid, run->settings.P, run->settings.T, SIDE);
    struct call *call = call_new(fluid, FUGAX_TASK_FLASH, states, FUGAX_BY_CELL, SPLIT);
    call->options.stability = FUGAX_STABILITY_FAST;
    add_one_by_one(run, "c", call);

    struct channel *channel = allocate(1, sizeof *channel);
    if (run->settings.python == NULL ||
        !channel_open(channel, run->settings.python, "bench.python_plan", run->settings.fluid)) {
        return;
    }
    const double header[] = {run->settings.isa, (double)states.cells};
    channel_send(channel, header, COUNT_OF(header));
    channel_send(channel, states.P, states.cells);
    channel_send(channel, states.T, states.cells);
    channel_send(channel, states.n, states.cells * states.components);
    double *fractions = allocate(states.cells, sizeof *fractions);
    channel_receive(channel, fractions, states.cells);
    for (size_t cell = 0; cell < states.cells; cell++) {
        if (fractions[cell] != call_value(call, 1, cell, 0)) {
            fail("Python's vapor.fraction of cell %zu is not C's", cell);
        }
    }
    run_add(run, "python", flash_in_python, channel, states.cells);
}
