/* Evaluates and flashes a fluid over a grid of a million pressures and temperatures. */
#include <fugax/fugax.h>

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { SIDE = 1000, CELLS = SIDE * SIDE };

typedef fugax_code task(const fugax_fluid *, size_t, const fugax_input *, size_t,
                        const fugax_output *, size_t, uint8_t *, const fugax_options *,
                        fugax_error *);

static double P[CELLS];
static double T[CELLS];
static uint8_t status[CELLS];

static void stop(const char *message) {
    fprintf(stderr, "demo: %s\n", message);
    exit(EXIT_FAILURE);
}

static fugax_output blocked_output(const char *name, size_t entries) {
    double *data = fugax_blocked_alloc(CELLS, entries);
    if (!data) {
        stop("out of memory");
    }
    return fugax_out(name, data, FUGAX_BLOCKED);
}

static double seconds(void) {
    struct timespec now;
    timespec_get(&now, TIME_UTC);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* The best of a few calls, since the first also pays for touching fresh memory. */
static double cells_per_second(task *run, const fugax_fluid *fluid, const fugax_output *outputs,
                               size_t output_count, int repeats) {
    const fugax_input inputs[] = {fugax_in("P", P, FUGAX_BLOCKED), fugax_in("T", T, FUGAX_BLOCKED)};
    fugax_options options = fugax_default_options();
    options.threads = FUGAX_ALL_THREADS;
    double best = 0;
    for (int repeat = 0; repeat < repeats; repeat++) {
        fugax_error error;
        const double start = seconds();
        if (run(fluid, CELLS, inputs, 2, outputs, output_count, status, &options, &error)) {
            stop(error.message);
        }
        const double rate = CELLS / (seconds() - start);
        best = rate > best ? rate : best;
    }
    for (size_t cell = 0; cell < CELLS; cell++) {
        if (status[cell] >= FUGAX_STATUS_NONE) {
            stop(fugax_status_name(status[cell]));
        }
    }
    return best;
}

int main(int argc, char **argv) {
    fugax_fluid *fluid = NULL;
    fugax_error error;
    if (argc != 2) {
        stop("give one fluid file with a feed");
    }
    if (fugax_fluid_load(argv[1], NULL, &fluid, &error)) {
        stop(error.message);
    }
    const size_t size = fugax_fluid_components(fluid);
    for (size_t cell = 0; cell < CELLS; cell++) {
        const size_t row = cell / SIDE;
        P[cell] = 20e5 + 0.3e5 * (double)(cell % SIDE);
        T[cell] = 300 + 0.15 * (double)row;
    }
    const fugax_output outputs[] = {blocked_output("Z", 1),
                                    blocked_output("lnphi", size),
                                    blocked_output("lnphi_P", size),
                                    blocked_output("lnphi_T", size),
                                    blocked_output("lnphi_n", size * size),
                                    blocked_output("vapor.fraction", 1)};
    const double eval_rate = cells_per_second(fugax_eval, fluid, outputs, 5, 3);
    const double flash_rate = cells_per_second(fugax_flash, fluid, outputs + 5, 1, 1);

    printf("%s: %s with %zu components, on %d cells\n\n", argv[1], fugax_fluid_eos(fluid), size,
           CELLS);
    char first_lnphi[FUGAX_NAME_SIZE];
    snprintf(first_lnphi, sizeof first_lnphi, "lnphi[%s]", fugax_fluid_name(fluid, 0));
    printf("%8s %8s %10s %14s %16s\n", "P [bar]", "T [K]", "Z", first_lnphi, "vapor.fraction");
    for (size_t cell = 100 * (SIDE + 1); cell < CELLS; cell += 200 * (SIDE + 1)) {
        printf("%8.1f %8.2f %10.6f %14.6f %16.6f\n", P[cell] / 1e5, T[cell], outputs[0].data[cell],
               outputs[1].data[fugax_blocked_index(cell, 0, size)], outputs[5].data[cell]);
    }
    printf("\ninstruction set %s, threads %d\n", fugax_isa_name(fugax_fluid_isa(fluid)),
           fugax_max_threads());
    printf("%6.2f million cells per second: ln phi and all its first derivatives\n",
           eval_rate / 1e6);
    printf("%6.2f million cells per second: flash, with the thorough stability test\n",
           flash_rate / 1e6);

    for (size_t k = 0; k < sizeof outputs / sizeof *outputs; k++) {
        fugax_free(outputs[k].data);
    }
    fugax_fluid_free(fluid);
    return EXIT_SUCCESS;
}
