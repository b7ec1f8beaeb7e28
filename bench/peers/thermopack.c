/* thermopack's shared library through its Fortran entry points, which take every argument by
 * address, NULL for one that is absent, and the lengths of strings at the end. */
#include "peer.h"
#include "run.h"

#include <dlfcn.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum { TWO_PHASES = 0, LIQUID = 1, VAPOR = 2 };
enum { ENVELOPE_POINTS = 1000, NAME_SIZE = 8 };

static struct {
    int (*add_eos)(void);
    void (*activate_model)(const int *model);
    void (*init_cubic)(const char *components, const char *eos, const char *mixing,
                       const char *alpha, const char *reference, const int *shift, size_t, size_t,
                       size_t, size_t, size_t);
    void (*init_pseudo)(const char *components, const double *Tc, const double *Pc,
                        const double *omega, const double *molar_mass, const char *mixing,
                        const char *alpha, size_t, size_t, size_t);
    void (*set_kij)(const int *i, const int *j, const double *kij);
    void (*thermo)(const double *T, const double *P, const double *x, const int *phase,
                   double *lnphi, double *lnphi_T, double *lnphi_P, double *lnphi_n, int *found,
                   const int *metastable, double *volume);
    void (*flash)(const double *T, const double *P, const double *z, double *vapor, double *liquid,
                  int *phase, double *x, double *y);
    double (*bubble_pressure)(const double *T, const double *x, double *y, int *error);
    void (*envelope)(const double *z, double *T, double *P, const int *given, const double *beta,
                     const double *max_P, const int *capacity, double *Ts, double *Ps, double *Ks,
                     double *betas, int *points, double *criconden, double *critical,
                     const double *step, const int *stop_at_triple, const double *min_T,
                     const double *step_factor);
} library;

static const struct problem *problem;
static double *envelope_K;
static double step_factor;

static bool find_entries(void *handle) {
    const struct {
        const char *symbol;
        void *pointer;
    } entries[] = {{"__thermopack_var_MOD_add_eos", &library.add_eos},
                   {"__thermopack_var_MOD_activate_model", &library.activate_model},
                   {"__eoslibinit_MOD_init_cubic", &library.init_cubic},
                   {"__eoslibinit_MOD_init_cubic_pseudo", &library.init_pseudo},
                   {"thermopack_setkijandji_", &library.set_kij},
                   {"__eos_MOD_thermo", &library.thermo},
                   {"__tp_solver_MOD_twophasetpflash", &library.flash},
                   {"__saturation_MOD_safe_bubp", &library.bubble_pressure},
                   {"__saturation_curve_MOD_envelopeplot", &library.envelope}};
    for (size_t i = 0; i < COUNT_OF(entries); i++) {
        void *address = dlsym(handle, entries[i].symbol);
        if (address == NULL) {
            return false;
        }
        memcpy(entries[i].pointer, &address, sizeof address);
    }
    return true;
}

/* Every component is a pseudo-component, so that none of thermopack's own constants is used. */
static void set_fluid(void) {
    char kinds[FUGAX_MAX_COMPONENTS * NAME_SIZE];
    char names[FUGAX_MAX_COMPONENTS * NAME_SIZE];
    size_t kinds_length = 0;
    size_t names_length = 0;
    int count = (int)problem->components;
    for (int i = 0; i < count; i++) {
        kinds_length += (size_t)snprintf(kinds + kinds_length, NAME_SIZE, "PSEUDO,");
        names_length += (size_t)snprintf(names + names_length, NAME_SIZE, "X%d,", i);
    }
    const char *eos = strcmp(problem->eos, "SRK") == 0 ? "SRK" : "PR";
    const char *alpha = strcmp(problem->eos, "PR78") == 0 ? "PR78" : "Classic";
    int model = library.add_eos();
    int shift = 0;
    library.activate_model(&model);
    library.init_cubic(kinds, eos, "vdW", alpha, "Default", &shift, kinds_length - 1, strlen(eos),
                       strlen("vdW"), strlen(alpha), strlen("Default"));
    library.init_pseudo(names, problem->Tc, problem->Pc, problem->omega, problem->molar_mass, "vdW",
                        alpha, names_length - 1, strlen("vdW"), strlen(alpha));
    for (int i = 1; i <= count; i++) {
        for (int j = 1; j < i; j++) {
            library.set_kij(&i, &j, &problem->kij[(i - 1) * count + j - 1]);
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
    library.envelope(z, &T, &P, &given_P, &dew_line, &max_P, &capacity, Ts, Ps, envelope_K, betas,
                     &points, criconden, NULL, NULL, NULL, NULL, &step_factor);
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
    void *handle = dlopen(location, RTLD_NOW);
    if (handle == NULL || !find_entries(handle)) {
        return dlerror();
    }
    problem = given;
    envelope_K = allocate(ENVELOPE_POINTS * problem->components, sizeof *envelope_K);
    set_fluid();
    if (problem->task == PEER_ENVELOPE) {
        choose_steps();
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
        library.thermo(T, P, x, &phase, answer, NULL, NULL, NULL, NULL, NULL, NULL);
        break;
    case PEER_JACOBIAN:
        library.thermo(T, P, x, &phase, answer + 1, answer + 1 + 2 * n, answer + 1 + n,
                       answer + 1 + 3 * n, NULL, NULL, &other);
        answer[0] = *P * other / (FUGAX_GAS_CONSTANT * *T);
        break;
    case PEER_FLASH:
        library.flash(T, P, x, answer + 1, &other, &phase, answer + 2, answer + 2 + n);
        answer[0] = phase == TWO_PHASES ? 2 : 1;
        break;
    case PEER_BUBBLE:
        other = library.bubble_pressure(T, x, answer + 1, &error);
        answer[0] = error == 0 ? other : (double)NAN;
        break;
    case PEER_ENVELOPE:
        trace(x, answer);
        break;
    }
}

static void solve(size_t first, size_t end, double *answers) {
    for (size_t cell = first; cell < end; cell++) {
        solve_cell(cell, answers + cell * problem->width);
    }
}

const struct peer thermopack_peer = {open_thermopack, solve, NULL, NULL};
