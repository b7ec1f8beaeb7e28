#include "thermopack_given.h"

#include "run.h"

#include <math.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

/* Its correlation for cp/R as a polynomial in T, and the room for its coefficients. */
enum { CP_POLYNOMIAL = 8, CP_COEFFICIENTS = 21 };

enum { PATIENCE_SECONDS = 5 };

static const struct problem *problem;
static double *energy, *volume; /* H, S or U, and V, of a mole */
static bool *fatal;

static void set_heat_capacities(void) {
    const int correlation = CP_POLYNOMIAL;
    for (int i = 1; i <= (int)problem->components; i++) {
        double terms[CP_COEFFICIENTS] = {0};
        for (size_t k = 0; k < CP_TERMS; k++) {
            terms[k] = problem->cp[(size_t)(i - 1) * CP_TERMS + k] / FUGAX_GAS_CONSTANT;
        }
        thermopack.set_cp(&i, &correlation, terms);
        thermopack.set_formation_enthalpy(&i, &(double){0}); /* a pseudo-component has none */
    }
}

static void add_phase(size_t cell, double fraction, const double *x, int root) {
    const double *T = &problem->T[cell];
    const double *P = &problem->P[cell];
    double value = 0;
    double v = 0;
    (problem->task == PEER_PS ? thermopack.entropy : thermopack.enthalpy)(T, P, x, &root, &value,
                                                                          NULL, NULL, NULL, NULL);
    thermopack.volume(T, P, x, &root, &v, NULL, NULL, NULL);
    energy[cell] += fraction * (problem->task == PEER_UV ? value - *P * v : value);
    volume[cell] += fraction * v;
}

static void find_given_values(size_t cell) {
    const double *z = &problem->x[cell * problem->components];
    double x[FUGAX_MAX_COMPONENTS];
    double y[FUGAX_MAX_COMPONENTS];
    double vapor = 0;
    double liquid = 0;
    int phase = 0;
    thermopack.flash(&problem->T[cell], &problem->P[cell], z, &vapor, &liquid, &phase, x, y);
    if (phase == TWO_PHASES) {
        add_phase(cell, liquid, x, LIQUID);
        add_phase(cell, vapor, y, VAPOR);
    } else {
        add_phase(cell, 1, z, problem->liquid[cell] ? LIQUID : VAPOR);
    }
}

/* A child works through the cells. The one that it ends on is fatal, and the next child goes on. */
static void find_fatal_cells(void) {
    size_t *next =
        mmap(NULL, sizeof *next, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (next == MAP_FAILED) {
        fail("no memory to try thermopack");
    }
    for (*next = 0; *next < problem->cells;) {
        pid_t child = fork();
        if (child == 0) {
            for (double answer[2]; *next < problem->cells; ++*next) {
                (void)alarm(PATIENCE_SECONDS);
                solve_given(*next, answer);
            }
            _exit(EXIT_SUCCESS);
        }
        if (child < 0 || waitpid(child, NULL, 0) != child) {
            fail("cannot start a process for thermopack");
        }
        if (*next < problem->cells) {
            fatal[(*next)++] = true;
        }
    }
}

void prepare_given(const struct problem *posed) {
    problem = posed;
    energy = allocate(problem->cells, sizeof *energy);
    volume = allocate(problem->cells, sizeof *volume);
    fatal = allocate(problem->cells, sizeof *fatal);
    set_heat_capacities();
    for (size_t cell = 0; cell < problem->cells; cell++) {
        find_given_values(cell);
    }
    find_fatal_cells();
}

void solve_given(size_t cell, double *answer) {
    const double *z = &problem->x[cell * problem->components];
    double x[FUGAX_MAX_COMPONENTS];
    double y[FUGAX_MAX_COMPONENTS];
    double vapor = 0;
    double liquid = 0;
    int phase = 0;
    int error = fatal[cell];
    double T = 0; /* no guess */
    double P = problem->task == PEER_UV ? 0 : problem->P[cell];
    if (!error && problem->task == PEER_UV) {
        thermopack.uv_flash(&T, &P, z, &vapor, &liquid, x, y, &energy[cell], &volume[cell], &phase);
    } else if (!error) {
        (problem->task == PEER_PH ? thermopack.ph_flash : thermopack.ps_flash)(
            &T, &P, z, &vapor, &liquid, x, y, &energy[cell], &phase, &error);
    }
    answer[0] = error ? (double)NAN : P;
    answer[1] = T;
}
