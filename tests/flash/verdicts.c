/* The audit itself: it must object to answers that were right until they were tampered with. */
#include "audit.h"

#include <string.h>

static subject fluid;
static batch cell;
static results *flashed;

static verdict judge(void) {
    return audit_cell(&fluid, &cell, flashed, 0, NULL).verdict;
}

static void start(const char *name, double P, double T, size_t max_phases) {
    fluid = subject_load(name);
    cell = batch_at(fluid.library, 1, P, T);
    fugax_options options = fugax_default_options();
    options.max_phases = max_phases;
    flashed = flash_for_audit(&fluid, &cell, &options);
    ck_assert_int_eq(judge(), RIGHT);
}

static void finish(void) {
    results_free(flashed);
    batch_free(&cell);
    subject_free(&fluid);
}

static double *output(const char *name) {
    return flashed->outputs[output_index(flashed, name)].data;
}

START_TEST(false_statuses) {
    start("y8", 1e7, 300, 2);
    *flashed->status = FUGAX_STATUS_THIRD_PHASE;
    ck_assert_int_eq(judge(), FALSE_ALARM);
    *flashed->status = FUGAX_STATUS_NONE;
    ck_assert_int_eq(judge(), FAILED);
    finish();
    start("storage", 2e7, 350, 2);
    cell.n[1] = 1e-4;
    *flashed->status = FUGAX_STATUS_NONE;
    ck_assert_int_eq(judge(), FAILED);
    finish();
}
END_TEST

START_TEST(a_split_of_another_cell) {
    start("y8", 1e7, 300, 2);
    *cell.P *= 1 + 1e-9;
    ck_assert_int_eq(judge(), WRONG_SPLIT);
    *cell.P = 1e7;
    *cell.n *= 1 + 1e-9;
    ck_assert_int_eq(judge(), WRONG_SPLIT);
    finish();
}
END_TEST

START_TEST(a_value_that_is_missed) {
    const char *pair = (const char *[]){"PH", "PS", "VT", "UV"}[_i];
    start("gas_oil_water", 3e6, 350, 3);
    batch given = batch_given(pair, &cell, flashed);
    batch_free(&cell);
    cell = given;
    ck_assert_int_eq(judge(), RIGHT);
    *(strchr(pair, 'T') ? cell.P : cell.T) *= 1 + 1e-9;
    ck_assert_int_eq(judge(), WRONG_SPLIT);
    finish();
}
END_TEST

/* Each phase of a right answer becomes the feed of one phase, with some of another mixed in. */
START_TEST(a_lone_phase_that_would_split) {
    start(_i ? "gas_brine" : "y8", 1e7, 300, 2);
    const char *const name = _i ? "aqueous" : "liquid";
    for (size_t i = 0; i < cell.components; i++) {
        cell.n[i] = of_phase(flashed, name, "x", 0)[i] + 1e-7 * entries(flashed, "vapor.x", 0)[i];
    }
    results *lone =
        evaluate(fluid.library, &cell, "Z", _i ? FUGAX_PHASE_AQUEOUS : FUGAX_PHASE_LIQUID);
    for (size_t i = 0; i < cell.components; i++) {
        output(_i ? "aqueous.x" : "liquid.x")[i] = cell.n[i] / (1 + 1e-7);
    }
    *output(_i ? "aqueous.Z" : "liquid.Z") = value(lone, "Z", 0);
    *output(_i ? "aqueous.fraction" : "liquid.fraction") = *output("phases") = 1;
    *output("vapor.fraction") = 0;
    ck_assert_int_eq(judge(), UNSTABLE);
    results_free(lone);
    finish();
}
END_TEST

START_TEST(a_further_phase_that_is_kept_quiet) {
    start(_i ? "sw_nwe_brine" : "gas_oil_water", _i ? 6.9e6 : 7.6e6, _i ? 299 : 301, _i ? 3 : 2);
    ck_assert_int_eq(*flashed->status, FUGAX_STATUS_THIRD_PHASE);
    *flashed->status = FUGAX_STATUS_OK;
    ck_assert_int_eq(judge(), UNSTABLE);
    finish();
}
END_TEST

START_TEST(a_gas_that_is_called_liquid_or_is_on_the_liquid_root) {
    start("co2", 4.5e6, 285, 2);
    *output("liquid.fraction") = 1;
    *output("vapor.fraction") = 0;
    ck_assert_int_eq(judge(), WRONG_NAME);
    results *liquid = evaluate(fluid.library, &cell, "Z", FUGAX_PHASE_LIQUID);
    *output("liquid.Z") = value(liquid, "Z", 0);
    ck_assert_int_eq(judge(), UNSTABLE);
    results_free(liquid);
    finish();
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, false_statuses);
    tcase_add_test(tests, a_split_of_another_cell);
    tcase_add_loop_test(tests, a_value_that_is_missed, 0, 4);
    tcase_add_loop_test(tests, a_lone_phase_that_would_split, 0, 2);
    tcase_add_loop_test(tests, a_further_phase_that_is_kept_quiet, 0, 2);
    tcase_add_test(tests, a_gas_that_is_called_liquid_or_is_on_the_liquid_root);
}
