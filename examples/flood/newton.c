/* The initial state, and a time step by Newton's method. */
#include "flood.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static const double LARGEST_CHANGE = 0.2; /* in one iteration, of a cell's pressure or contents */

static fugax_code fail(fugax_error *error, fugax_code code, const char *message) {
    error->code = code;
    snprintf(error->message, sizeof error->message, "%s", message);
    return code;
}

static fugax_code allocate_state(flood *model, fugax_error *error) {
    fugax_output_info info = {.size = sizeof info};
    fugax_code code = fugax_describe(model->fluid, FUGAX_TASK_FLASH, "state", &info, error);
    if (code != FUGAX_OK)
        return code;
    model->state = fugax_blocked_alloc(CELLS, info.entries);
    return model->state ? FUGAX_OK : fail(error, FUGAX_ERROR_MEMORY, "out of memory");
}

fugax_code flood_start(flood *model, const fugax_fluid *fluid, bool warm, fugax_error *error) {
    memset(model, 0, sizeof *model);
    const double *feed = fugax_fluid_values(fluid, "feed");
    int co2 = fugax_fluid_find(fluid, "CO2");
    if (fugax_fluid_components(fluid) != COMPONENTS || co2 < 0 || !feed)
        return fail(error, FUGAX_ERROR_FLUID, "the fluid needs a feed, and CO2 among 7 components");
    model->fluid = fluid;
    model->injected_component = (size_t)co2;
    for (cell *here = model->cells; here < model->cells + CELLS; here++) {
        memcpy(here->unknown, feed, COMPONENTS * sizeof *feed);
        here->unknown[PRESSURE] = OUTLET_PRESSURE;
    }

    bool valid;
    fugax_code code = update_properties(model, &valid, error);
    if (code != FUGAX_OK)
        return code;
    if (!valid)
        return fail(error, FUGAX_ERROR_FLUID, "the flash of the fluid's feed failed");
    double scale = PORE_VOLUME / fluid_volume(model->cells).value;
    for (cell *here = model->cells; here < model->cells + CELLS; here++)
        for (size_t i = 0; i < COMPONENTS; i++)
            here->unknown[i] *= scale;
    return warm ? allocate_state(model, error) : FUGAX_OK;
}

void flood_free(flood *model) {
    fugax_free(model->state);
    model->state = NULL;
}

static double total_amount(const cell *here) {
    double sum = 0;
    for (size_t i = 0; i < COMPONENTS; i++)
        sum += here->unknown[i];
    return sum;
}

/* The largest entry of the rows' right-hand side: relative to its cell's contents for the
 * components, and to `last_scale` for the last entry. NaN if any is. */
static double largest_entry(const flood *model, double last_scale) {
    double largest = 0;
    for (size_t c = 0; c < CELLS; c++) {
        double amount = total_amount(&model->cells[c]);
        for (size_t k = 0; k < UNKNOWNS; k++) {
            double entry = fabs(model->rows[c].residual[k]) / (k == PRESSURE ? last_scale : amount);
            if (isnan(entry) || entry > largest)
                largest = entry;
        }
    }
    return largest;
}

static void correct(flood *model) {
    solve_rows(model->rows);
    double damping = fmin(1, LARGEST_CHANGE / largest_entry(model, OUTLET_PRESSURE));
    for (size_t c = 0; c < CELLS; c++) {
        double *unknown = model->cells[c].unknown;
        for (size_t k = 0; k < UNKNOWNS; k++)
            unknown[k] = fmax(0, unknown[k] - damping * model->rows[c].residual[k]);
    }
}

static fugax_code iterate(flood *model, double dt, double production[COMPONENTS],
                          step_report *report, fugax_error *error) {
    for (*report = (step_report){.converged = false};; report->iterations++) {
        bool valid;
        fugax_code code = update_properties(model, &valid, error);
        if (!valid)
            return code;
        assemble(model, dt, production);
        double residual = largest_entry(model, PORE_VOLUME);
        report->residual[report->iterations] = residual;
        report->converged = residual < TOLERANCE;
        if (report->converged || report->iterations == MAX_ITERATIONS)
            return FUGAX_OK;
        correct(model);
    }
}

fugax_code flood_step(flood *model, double dt, step_report *report, fugax_error *error) {
    for (size_t c = 0; c < CELLS; c++)
        memcpy(model->last_step[c], model->cells[c].unknown, sizeof model->last_step[c]);

    double production[COMPONENTS];
    fugax_code code = iterate(model, dt, production, report, error);
    if (!report->converged) {
        /* The flash's state needs no rolling back: a stale one costs time only. */
        for (size_t c = 0; c < CELLS; c++)
            memcpy(model->cells[c].unknown, model->last_step[c], sizeof model->last_step[c]);
        return code;
    }
    model->time += dt;
    model->injected += dt * INJECTION_RATE;
    for (size_t i = 0; i < COMPONENTS; i++)
        model->produced[i] += dt * production[i];
    return FUGAX_OK;
}
