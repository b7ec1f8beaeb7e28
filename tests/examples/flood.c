/* The simulator of examples/flood/, as a test of the flash's derivatives and warm start. */
#include "flood.h"
#include "support/support.h"

#include <math.h>
#include <stdlib.h>

enum { STEPS = 200 }; /* 1.2 pore volumes */
static const double STEP = 86400;

static fugax_fluid *oil;

static flood *start(bool warm) {
    fugax_error error;
    flood *model = allocate(1, sizeof *model);
    assert_ok(fugax_fluid_load(OIL, NULL, &oil, &error), &error);
    assert_ok(flood_start(model, oil, warm, &error), &error);
    return model;
}

static void finish(flood *model) {
    flood_free(model);
    free(model);
    fugax_fluid_free(oil);
}

static step_report step(flood *model) {
    fugax_error error;
    step_report report;
    assert_ok(flood_step(model, STEP, &report, &error), &error);
    assert_that(report.converged, "no convergence on day %g", model->time / 86400);
    return report;
}

static double in_place(const flood *model, size_t component) {
    double sum = 0;
    for (size_t c = 0; c < CELLS; c++)
        sum += model->cells[c].unknown[component];
    return sum;
}

static int two_phase_cells(const flood *model) {
    int count = 0;
    for (const cell *here = model->cells; here < model->cells + CELLS; here++)
        count += here->phases[0].fraction.value > 0 && here->phases[1].fraction.value > 0;
    return count;
}

START_TEST(every_component_is_conserved) {
    flood *model = start(true);
    double initial[COMPONENTS], total = 0;
    for (size_t i = 0; i < COMPONENTS; i++)
        total += initial[i] = in_place(model, i);

    for (int count = 1; count <= STEPS; count++) {
        step(model);
        for (size_t i = 0; i < COMPONENTS; i++) {
            double injected = i == model->injected_component ? INJECTION_RATE * STEP * count : 0;
            assert_near(in_place(model, i) + model->produced[i], initial[i] + injected,
                        1e-9 * total, "component %zu after step %d", i, count);
        }
    }
    for (size_t i = 0; i < COMPONENTS; i++)
        ck_assert_double_gt(model->produced[i],
                            i == model->injected_component ? 1e5 : initial[i] / 2);
    finish(model);
}

/* Quadratic convergence is r' <= C r^2. With a Jacobian that is off by a share e, r' is near e r,
 * so that r' / r^2 grows without bound as r falls. */
START_TEST(newton_converges_quadratically) {
    flood *model = start(true);
    int with_two_phases = 0, near = 0, quadratic = 0;
    for (int count = 0; count < STEPS; count++) {
        step_report report = step(model);
        with_two_phases += two_phase_cells(model) > 0;
        for (int k = 0; k < report.iterations; k++) {
            double r = report.residual[k];
            near += r < 1e-3;
            quadratic += r < 1e-3 && report.residual[k + 1] <= fmax(10 * r * r, TOLERANCE);
        }
    }
    ck_assert_int_gt(with_two_phases, STEPS / 2);
    ck_assert_int_gt(near, STEPS);
    /* The exceptions are iterations in which a phase appears, where the equations have a kink. */
    ck_assert_double_gt(quadratic, 0.95 * near);
    finish(model);
}

static double run(bool warm, double *inlet_pressure) {
    flood *model = start(warm);
    for (int count = 0; count < STEPS / 4; count++)
        step(model);
    double iterations = model->flash_iterations;
    *inlet_pressure = model->cells[0].unknown[PRESSURE];
    finish(model);
    return iterations;
}

START_TEST(warm_starts_save_iterations_and_change_nothing) {
    double warm_pressure, cold_pressure;
    double warm = run(true, &warm_pressure), cold = run(false, &cold_pressure);
    ck_assert_double_lt(warm, cold);
    ck_assert_double_eq_tol(warm_pressure, cold_pressure, 1);
}

void add_tests(TCase *tests) {
    tcase_add_test(tests, every_component_is_conserved);
    tcase_add_test(tests, newton_converges_quadratically);
    tcase_add_test(tests, warm_starts_save_iterations_and_change_nothing);
}
