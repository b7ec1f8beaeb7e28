/* thermopack's shared library, called from C. */
#include "run.h"
#include "thermopack_given.h"

#include <dlfcn.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum { ENVELOPE_POINTS = 1000, NAME_SIZE = 8 };

struct thermopack_library thermopack;

static const struct problem *problem;
static double *envelope_K;
static double step_factor;

static bool find_entries(void *handle) {
    const struct {
        const char *symbol;
        void *pointer;
    } entries[] = {{"__thermopack_var_MOD_add_eos", &thermopack.add_eos},
                   {"__thermopack_var_MOD_activate_model", &thermopack.activate_model},
                   {"__eoslibinit_MOD_init_cubic", &thermopack.init_cubic},
                   {"__eoslibinit_MOD_init_cubic_pseudo", &thermopack.init_pseudo},
                   {"thermopack_setkijandji_", &thermopack.set_kij},
                   {"__eos_MOD_thermo", &thermopack.thermo},
                   {"__tp_solver_MOD_twophasetpflash", &thermopack.flash},
                   {"__saturation_MOD_safe_bubp", &thermopack.bubble_pressure},
                   {"__saturation_curve_MOD_envelopeplot", &thermopack.envelope},
                   {"__eos_MOD_enthalpy", &thermopack.enthalpy},
                   {"__eos_MOD_entropy", &thermopack.entropy},
                   {"__eos_MOD_specificvolume", &thermopack.volume},
                   {"__ph_solver_MOD_twophasephflash", &thermopack.ph_flash},
                   {"__ps_solver_MOD_twophasepsflash", &thermopack.ps_flash},
                   {"__uv_solver_MOD_twophaseuvflash", &thermopack.uv_flash}};
    for (size_t i = 0; i < COUNT_OF(entries); i++) {
        void *address = dlsym(handle, entries[i].symbol);
        if (address == NULL) {
            return false;
        }
        memcpy(entries[i].pointer, &address, sizeof address);
    }
    return true;
}

/* Every component is a pseudo-component, so that none of thermopack's own constants is used.
 * Those have no enthalpy, so the round trips take its species of the same names. */
static void set_fluid(void) {
    char kinds[FUGAX_MAX_COMPONENTS * NAME_SIZE];
    char names[FUGAX_MAX_COMPONENTS * NAME_SIZE];
    size_t kinds_length = 0;
    size_t names_length = 0;
    int count = (int)problem->components;
    bool own_species = problem->task >= PEER_PH;
    for (int i = 0; i < count; i++) {
        kinds_length += (size_t)snprintf(kinds + kinds_length, NAME_SIZE, "%.6s,",
                                         own_species ? problem->names[i] : "PSEUDO");
        names_length += (size_t)snprintf(names + names_length, NAME_SIZE, "X%d,", i);
    }
    const char *eos = strcmp(problem->eos, "SRK") == 0 ? "SRK" : "PR";
    const char *alpha = strcmp(problem->eos, "PR78") == 0 ? "PR78" : "Classic";
    int model = thermopack.add_eos();
    int shift = 0;
    thermopack.activate_model(&model);
    thermopack.init_cubic(kinds, eos, "vdW", alpha, "Default", &shift, kinds_length - 1,
                          strlen(eos), strlen("vdW"), strlen(alpha), strlen("Default"));
    if (!own_species) {
        thermopack.init_pseudo(names, problem->Tc, problem->Pc, problem->omega, problem->molar_mass,
                               "vdW", alpha, names_length - 1, strlen("vdW"), strlen(alpha));
    }
    for (int i = 1; i <= count; i++) {
        for (int j = 1; j < i; j++) {
            thermopack.set_kij(&i, &j, &problem->kij[(i - 1) * count + j - 1]);
        }
    }
}

/* Returns whether the curve came back down to where it started. */
static bool trace(const double *z, double *answer) {
    double Ts[ENVELOPE_POINTS];
    double Ps[ENVELOPE_POINTS];
    double betas[ENVELOPE_POINTS];
    double T = 0;
    double P = ENVELOPE_MIN_P;
    const double max_P = ENVELOPE_MAX_P;
    const double dew_line = 1;
    const int given_P = 1;
    const int capacity = ENVELOPE_POINTS;
    int points = 0;
    double criconden[4] = {0}; /* T and P of the cricondenbar, then of the cricondentherm */
    thermopack.envelope(z, &T, &P, &given_P, &dew_line, &max_P, &capacity, Ts, Ps, envelope_K,
                        betas, &points, criconden, NULL, NULL, NULL, NULL, &step_factor);
    answer[0] = criconden[1];
    answer[1] = criconden[2];
    answer[2] = points;
    return points > 1 && Ps[points - 1] < 2 * ENVELOPE_MIN_P;
}

/* With long steps thermopack stops part of the way round some envelopes. */
static void choose_steps(void) {
    double answer[3];
    step_factor = 4;
    while (!trace(problem->x, answer) && step_factor > 0.2) {
        step_factor /= 2;
    }
}

static const char *open_thermopack(const char *location, const struct problem *given) {
    if (given->task == PEER_THREE_PHASES) {
        return "its flash has two phases";
    }
    void *handle = dlopen(location, RTLD_NOW);
    if (handle == NULL || !find_entries(handle)) {
        return dlerror();
    }
    problem = given;
    envelope_K = allocate(ENVELOPE_POINTS * problem->components, sizeof *envelope_K);
    set_fluid();
    if (problem->task == PEER_ENVELOPE) {
        choose_steps();
    } else if (problem->task >= PEER_PH) {
        prepare_given(problem);
    }
    return NULL;
}

static void solve_cell(size_t cell, double *answer) {
    size_t n = problem->components;
    const double *T = &problem->T[cell];
    const double *P = &problem->P[cell];
    const double *x = &problem->x[cell * n];
    int phase = problem->liquid[cell] ? LIQUID : VAPOR;
    int error = 0;
    double other = 0;
    switch (problem->task) {
    case PEER_LNPHI:
        thermopack.thermo(T, P, x, &phase, answer, NULL, NULL, NULL, NULL, NULL, NULL);
        break;
    case PEER_JACOBIAN:
        thermopack.thermo(T, P, x, &phase, answer + 1, answer + 1 + 2 * n, answer + 1 + n,
                          answer + 1 + 3 * n, NULL, NULL, &other);
        answer[0] = *P * other / (FUGAX_GAS_CONSTANT * *T);
        break;
    case PEER_FLASH:
        thermopack.flash(T, P, x, answer + 1, &other, &phase, answer + 2, answer + 2 + n);
        answer[0] = phase == TWO_PHASES ? 2 : 1;
        break;
    case PEER_BUBBLE:
        other = thermopack.bubble_pressure(T, x, answer + 1, &error);
        answer[0] = error == 0 ? other : (double)NAN;
        break;
    case PEER_ENVELOPE:
        trace(x, answer);
        break;
    case PEER_PH:
    case PEER_PS:
    case PEER_UV:
        solve_given(cell, answer);
        break;
    case PEER_THREE_PHASES:
        break;
    }
}

static void solve(size_t first, size_t end, double *answers) {
    for (size_t cell = first; cell < end; cell++) {
        solve_cell(cell, answers + cell * problem->width);
    }
}

const struct peer thermopack_peer = {open_thermopack, solve, NULL, NULL};
