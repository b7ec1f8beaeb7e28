#include "thermopack_given.h"

#include "run.h"

#include <math.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

enum { PATIENCE_SECONDS = 5 };

static const struct problem *problem;
static double *energy, *volume; /* H, S or U, and V, of a mole */
static bool *fatal;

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
