/* What further outputs and models cost beside the Jacobian of a plain cubic. */
#include "cases.h"
#include "fluids.h"

enum { SECOND_ORDER_CELLS = 64 };

static const char *const CALORIC[] = {
    "H", "S", "U", "G", "Cp", "Cv", "sound_speed", "joule_thomson", NULL};
static const char *const THERMAL_JACOBIAN[] = {"Z", "lnphi", "lnphi_P", "lnphi_T", "lnphi_n",
                                               "H", "H_P",   "H_T",     "H_n",     NULL};
static const char *const THIRD_ORDER[] = {"Ar_VVV", "Ar_nVV", "Ar_nnV", "Ar_nnn", NULL};
static const char *const DENSITY[] = {"density", NULL};

static void add_eval(struct run *run, const char *label, const fugax_fluid *fluid, size_t cells,
                     const char *const *outputs) {
    add_call(run, label, eval_call(run, fluid, cells, outputs));
}

static void add_packed(struct run *run, const char *label, const fugax_fluid *fluid, size_t cells,
                       const char *const *outputs) {
    static const char *const nothing[] = {NULL};
    struct call *call = eval_call(run, fluid, cells, nothing);
    for (; *outputs != NULL; outputs++) {
        call_add_output(call, *outputs, FUGAX_PACKED);
    }
    add_call(run, label, call);
}

void measure_outputs(struct run *run) {
    fugax_fluid *fluid = load_fluid(&run->settings, run->settings.isa);
    add_eval(run, "jacobian", fluid, TILE_CELLS, JACOBIAN);
    add_eval(run, "density", fluid, TILE_CELLS, DENSITY);
    add_packed(run, "jacobian_packed", fluid, TILE_CELLS, JACOBIAN);
    add_eval(run, "caloric", fluid, TILE_CELLS, CALORIC);
    add_eval(run, "thermal_jacobian", fluid, TILE_CELLS, THERMAL_JACOBIAN);
}

void measure_second_order(struct run *run) {
    fugax_fluid *fluid = load_fluid(&run->settings, run->settings.isa);
    add_eval(run, "jacobian", fluid, SECOND_ORDER_CELLS, JACOBIAN);
    add_packed(run, "jacobian_packed", fluid, SECOND_ORDER_CELLS, JACOBIAN);
    add_eval(run, "second_order", fluid, SECOND_ORDER_CELLS, SECOND_ORDER);
    add_packed(run, "second_order_packed", fluid, SECOND_ORDER_CELLS, SECOND_ORDER);
    add_eval(run, "third_order", fluid, SECOND_ORDER_CELLS, THIRD_ORDER);
}

void measure_ppr78(struct run *run) {
    fugax_fluid *constant = load_fluid(&run->settings, run->settings.isa);
    fugax_fluid_arrays arrays = basic_arrays(constant);
    arrays.kij_model = "ppr78";
    add_eval(run, "jacobian", constant, TILE_CELLS, JACOBIAN);
    add_eval(run, "ppr78", create_fluid(&arrays, run->settings.isa), TILE_CELLS, JACOBIAN);
}

void measure_huron_vidal(struct run *run) {
    add_eval(run, "jacobian", load_baseline(&run->settings), TILE_CELLS, JACOBIAN);
    add_eval(run, "huron_vidal", load_fluid(&run->settings, run->settings.isa), TILE_CELLS,
             JACOBIAN);
}

/* The settings hold the cubic's ranges. */
void measure_bowers_helgeson(struct run *run) {
    static const struct range fitted_P = {50e6, 300e6};
    static const struct range fitted_T = {623.15, 873.15};
    static const struct {
        const char *label;
        size_t cells;
        const char *const *outputs;
    } calls[] = {{"bh_lnphi", TILE_CELLS, LNPHI},
                 {"bh_jacobian", TILE_CELLS, JACOBIAN},
                 {"bh_caloric", TILE_CELLS, CALORIC},
                 {"bh_second_order", SECOND_ORDER_CELLS, SECOND_ORDER},
                 {"bh_third_order", SECOND_ORDER_CELLS, THIRD_ORDER}};
    fugax_fluid *brine = load_fluid(&run->settings, run->settings.isa);
    fugax_fluid *cubic = graded_fluid(fugax_fluid_components(brine), run->settings.isa);
    add_eval(run, "jacobian", cubic, TILE_CELLS, JACOBIAN);
    for (size_t i = 0; i < COUNT_OF(calls); i++) {
        struct states states = random_states(brine, fitted_P, fitted_T, calls[i].cells);
        add_call(run, calls[i].label,
                 call_new(brine, FUGAX_TASK_EVAL, states, FUGAX_BLOCKED, calls[i].outputs));
    }
}
