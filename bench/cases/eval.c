/* Fugacity coefficients and their Jacobian: on a tile beside the peers, and on a grid beside the
 * memory's limit. */
#include "cases.h"
#include "fluids.h"
#include "machine/machine.h"
#include "peers/comparison.h"

enum { GRID_CELLS = 1 << 18 };

/* Instruction sets differ in their rounding. */
static const double ISA_TOLERANCE = 1e-9;

static struct states states_of(const struct run *run, const fugax_fluid *fluid, size_t cells) {
    return random_states(fluid, run->settings.P, run->settings.T, cells);
}

struct call *eval_call(const struct run *run, const fugax_fluid *fluid, size_t cells,
                       const char *const *outputs) {
    return call_new(fluid, FUGAX_TASK_EVAL, states_of(run, fluid, cells), FUGAX_BLOCKED, outputs);
}

static void add_lesser_isas(struct run *run, const struct call *best, const char *const *outputs) {
    for (fugax_isa isa = FUGAX_ISA_PORTABLE; isa < run->settings.isa; isa++) {
        if (fugax_isa_supported(isa)) {
            struct call *call =
                eval_call(run, load_fluid(&run->settings, isa), TILE_CELLS, outputs);
            add_call(run, fugax_isa_name(isa), call);
            require_agreement(fugax_isa_name(isa), call, best, ISA_TOLERANCE);
        }
    }
}

static void measure_tile(struct run *run, enum peer_task task, const char *const *outputs) {
    fugax_fluid *fluid = load_fluid(&run->settings, run->settings.isa);
    struct states states = states_of(run, fluid, TILE_CELLS);
    add_peers(run, task, fluid, states);

    struct call *tile = call_new(fluid, FUGAX_TASK_EVAL, states, FUGAX_BLOCKED, outputs);
    count_instructions(run, add_call(run, "fugax", tile), tile);
    add_lesser_isas(run, tile, outputs);

    struct call *by_cell = call_new(fluid, FUGAX_TASK_EVAL, states, FUGAX_BY_CELL, outputs);
    add_one_by_one(run, "one_cell", by_cell);
    require_agreement("one_cell", by_cell, tile, ISA_TOLERANCE);
    add_call(run, "by_cell", by_cell);
    add_call(run, "by_component",
             call_new(fluid, FUGAX_TASK_EVAL, states, FUGAX_BY_COMPONENT, outputs));
    add_fastest_moves(run, tile);
}

void measure_lnphi(struct run *run) {
    measure_tile(run, PEER_LNPHI, LNPHI);
}

void measure_jacobian(struct run *run) {
    measure_tile(run, PEER_JACOBIAN, JACOBIAN);
}

void measure_grid(struct run *run) {
    static const struct {
        const char *label;
        fugax_layout layout;
    } layouts[] = {{"by_component", FUGAX_BY_COMPONENT}, {"by_cell", FUGAX_BY_CELL}};
    fugax_fluid *fluid = load_fluid(&run->settings, run->settings.isa);
    struct states states = states_of(run, fluid, GRID_CELLS);
    struct call *blocked = call_new(fluid, FUGAX_TASK_EVAL, states, FUGAX_BLOCKED, JACOBIAN);
    add_call(run, "fugax", blocked);
    for (size_t i = 0; i < COUNT_OF(layouts); i++) {
        struct call *call = call_new(fluid, FUGAX_TASK_EVAL, states, layouts[i].layout, JACOBIAN);
        add_call(run, layouts[i].label, call);
        require_agreement(layouts[i].label, call, blocked, 0);
    }
    add_fastest_moves(run, blocked);
}
