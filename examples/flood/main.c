/* Usage: flood examples/fluids/oil.json */
#include "flood.h"

#include <math.h>
#include <stdio.h>

static const double DAY = 86400;
static const double LONGEST_STEP = 2 * 86400, SHORTEST_STEP = 1;
enum { REPORTS = 10, DAYS_PER_REPORT = 20 };

/* The moles of everything but CO2. */
static double oil_in(const flood *model, const double amounts[COMPONENTS]) {
    double sum = 0;
    for (size_t i = 0; i < COMPONENTS; i++)
        sum += i == model->injected_component ? 0 : amounts[i];
    return sum;
}

/* Halves a step that fails, and lengthens the next after one that succeeds. */
static bool advance(flood *model, double end, double *dt, step_report *report) {
    while (model->time < end) {
        fugax_error error;
        if (flood_step(model, fmin(*dt, end - model->time), report, &error) != FUGAX_OK) {
            fprintf(stderr, "flood: %s\n", error.message);
            return false;
        }
        *dt = report->converged ? fmin(*dt * 1.5, LONGEST_STEP) : *dt / 2;
        if (*dt < SHORTEST_STEP) {
            fprintf(stderr, "flood: no convergence on day %g\n", model->time / DAY);
            return false;
        }
    }
    return true;
}

static bool simulate(flood *model) {
    double initial_oil = CELLS * oil_in(model, model->cells[0].unknown), dt = DAY / 4;
    step_report report = {.converged = false};
    printf("day  inlet [bar]  oil recovered  Newton's residuals in the last step\n");
    for (int day = DAYS_PER_REPORT; day <= REPORTS * DAYS_PER_REPORT; day += DAYS_PER_REPORT) {
        if (!advance(model, day * DAY, &dt, &report))
            return false;
        printf("%3d  %11.3f  %13.4f ", day, model->cells[0].unknown[PRESSURE] / 1e5,
               oil_in(model, model->produced) / initial_oil);
        for (int k = 0; k <= report.iterations; k++)
            printf(" %.0e", report.residual[k]);
        printf("\n");
    }
    return true;
}

int main(int argc, char **argv) {
    if (argc != 2) {
        fputs("usage: flood examples/fluids/oil.json\n", stderr);
        return 2;
    }
    static flood model;
    fugax_fluid *fluid;
    fugax_error error;
    bool done = false;
    if (fugax_fluid_load(argv[1], NULL, &fluid, &error) == FUGAX_OK &&
        flood_start(&model, fluid, true, &error) == FUGAX_OK)
        done = simulate(&model);
    else
        fprintf(stderr, "flood: %s\n", error.message);
    flood_free(&model);
    fugax_fluid_free(fluid);
    return done ? 0 : 1;
}
