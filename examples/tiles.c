/* Tiles from the host's own OpenMP loop.
 *
 * The Jacobians of a whole grid do not fit in the cache. So each thread evaluates a tile of cells
 * into its own buffer, and uses the result while it is still there. Here the use is to predict how
 * ln phi of methane changes when CO2 is added and as much methane taken away. */
#include <fugax/fugax.h>
#include <stdio.h>
#include <stdlib.h>

enum { CO2, METHANE, DECANE, COMPONENTS };
enum { CELLS = 100003, TILE = 128, ENTRIES = COMPONENTS * COMPONENTS };

typedef struct grid {
    double P[CELLS], T[CELLS], n[CELLS][COMPONENTS];
    double change[CELLS];
} grid;

static fugax_code use_tile(const fugax_fluid *fluid, grid *cells, size_t first, size_t count,
                           fugax_error *error) {
    _Alignas(64) double jacobian[TILE * ENTRIES];
    const fugax_input inputs[] = {fugax_in("P", &cells->P[first], FUGAX_BY_CELL),
                                  fugax_in("T", &cells->T[first], FUGAX_BY_CELL),
                                  fugax_in("n", cells->n[first], FUGAX_BY_CELL)};
    const fugax_output output = fugax_out("lnphi_n", jacobian, FUGAX_BLOCKED);

    /* Without options a call stays on the calling thread. */
    fugax_code code = fugax_eval(fluid, count, inputs, 3, &output, 1, NULL, NULL, error);
    if (code != FUGAX_OK)
        return code;
    for (size_t cell = 0; cell < count; cell++) {
        size_t by_co2 = fugax_blocked_index(cell, METHANE * COMPONENTS + CO2, ENTRIES);
        size_t by_methane = fugax_blocked_index(cell, METHANE * COMPONENTS + METHANE, ENTRIES);
        cells->change[first + cell] = jacobian[by_co2] - jacobian[by_methane];
    }
    return FUGAX_OK;
}

static int use_grid(const fugax_fluid *fluid, grid *cells) {
    int failures = 0;
#ifdef _OPENMP
#pragma omp parallel for schedule(static) reduction(+ : failures)
#endif
    for (size_t first = 0; first < CELLS; first += TILE) {
        fugax_error error; /* the threads share the fluid, but not this */
        size_t count = CELLS - first < TILE ? CELLS - first : TILE;
        if (use_tile(fluid, cells, first, count, &error) != FUGAX_OK && failures++ == 0)
            fprintf(stderr, "tiles: %s\n", error.message);
    }
    return failures > 0;
}

static void fill(grid *cells) {
    for (size_t cell = 0; cell < CELLS; cell++) {
        double depth = (double)cell / (CELLS - 1);
        cells->P[cell] = 200e5 + 100e5 * depth;
        cells->T[cell] = 340 + 30 * depth;
        cells->n[cell][CO2] = 0.1;
        cells->n[cell][METHANE] = 0.4 - 0.2 * depth;
        cells->n[cell][DECANE] = 0.5 + 0.2 * depth;
    }
}

static int run(const fugax_fluid *fluid) {
    grid *cells = calloc(1, sizeof *cells);
    if (!cells) {
        fputs("tiles: out of memory\n", stderr);
        return 1;
    }
    fill(cells);
    int failed = use_grid(fluid, cells);
    double sum = 0;
    for (size_t cell = 0; cell < CELLS; cell++)
        sum += cells->change[cell];
    if (!failed)
        printf("change of ln phi per mol: first cell %.10f, last %.10f, mean %.10f\n",
               cells->change[0], cells->change[CELLS - 1], sum / CELLS);
    free(cells);
    return failed;
}

int main(void) {
    const char *text = "{\"eos\": \"PR78\", \"components\": [\"CO2\", \"methane\", \"n-decane\"]}";
    fugax_fluid *fluid;
    fugax_error error;
    if (fugax_fluid_parse(text, NULL, &fluid, &error) != FUGAX_OK) {
        fprintf(stderr, "tiles: %s\n", error.message);
        return 1;
    }
    int failed = run(fluid);
    fugax_fluid_free(fluid);
    return failed;
}
