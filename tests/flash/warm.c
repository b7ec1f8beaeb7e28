/* A state saves time when it is fresh, and changes no answer when it is not. */
#include "support/batch.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define OUTPUTS "state phases vapor.fraction liquid.x stability_iterations split_iterations"

enum { CELLS = 160 };

static const struct {
    const char *fluid;
    region where;
} examples[] = {
    {"y8", {{2e6, 3e7}, {250, 480}, 0.5}},
    {"h2s_ch4", {{3e6, 6e6}, {185, 205}, 4}},
    {"brine", {{1e6, 1e8}, {300, 450}, 3}},
    {"bh_brine", {{5e7, 2e8}, {625, 800}, 0.5}},
};

static void assert_same_answers(const batch *cells, const results *warm, const results *cold) {
    for (size_t c = 0; c < cells->cells; c++) {
        assert_that(warm->status[c] == cold->status[c] &&
                        value(warm, "phases", c) == value(cold, "phases", c),
                    "status %d and %g phases when warm, at %s", warm->status[c],
                    value(warm, "phases", c), describe_cell(cells, c));
        assert_near(value(warm, "vapor.fraction", c), value(cold, "vapor.fraction", c), 1e-7,
                    "vapor.fraction at %s", describe_cell(cells, c));
        assert_near(value(warm, "liquid.x", c), value(cold, "liquid.x", c), 1e-7, "liquid.x at %s",
                    describe_cell(cells, c));
    }
}

static double total(const results *all, const char *name) {
    double sum = 0;
    for (size_t c = 0; c < CELLS; c++) {
        sum += value(all, name, c);
    }
    return sum;
}

enum { STALE, ZEROS, RANDOM_BITS, PLAUSIBLE, EXTREME, PARTLY_SPOILT, KINDS_OF_STATE };

static double spoil(int kind, double stale, random_source *source) {
    const double extremes[] = {NAN, INFINITY, -INFINITY, DBL_MAX, -DBL_MAX, DBL_MIN, 0, 1, 2, -1};
    const uint64_t bits = random_bits(source);
    double number = 0;
    memcpy(&number, &bits, sizeof number);
    switch (kind) {
    case ZEROS:
        return 0;
    case RANDOM_BITS:
        return number;
    case PLAUSIBLE:
        return bits % 2 ? random_uniform(source, -3, 3) : (double)random_below(source, 4);
    case EXTREME:
        return extremes[bits % COUNT(extremes)];
    case PARTLY_SPOILT:
        return bits % 5 ? stale : spoil(RANDOM_BITS + (int)random_below(source, 3), 0, source);
    default:
        return stale;
    }
}

START_TEST(stale_and_garbage_states_change_no_answer) {
    fugax_fluid *fluid = load_fluid(examples[_i / 2].fluid);
    batch others = batch_draw(fluid, CELLS, examples[_i / 2].where, 51);
    batch cells = batch_draw(fluid, CELLS, examples[_i / 2].where, 52);
    results *stale = flash(fluid, &others, "state");
    results *cold = flash(fluid, &cells, OUTPUTS);
    const size_t length = CELLS * stale->info->entries;
    double *state = allocate(length, sizeof *state);
    random_source source = {53};
    fugax_options options = fugax_default_options();
    options.bypass = _i % 2;
    cells.state = state;
    for (int kind = 0; kind < KINDS_OF_STATE; kind++) {
        for (size_t e = 0; e < length; e++) {
            state[e] = spoil(kind, stale->outputs->data[e], &source);
        }
        results *warm = compute(FUGAX_TASK_FLASH, fluid, &cells, OUTPUTS, &options);
        assert_same_answers(&cells, warm, cold);
        results_free(warm);
    }
    free(state);
    results_free(cold);
    results_free(stale);
    batch_free(&cells);
    batch_free(&others);
    fugax_fluid_free(fluid);
}
END_TEST

/* Time steps as a simulator takes them, with one array for the state that goes in and comes out.
 * The cells drift across phase boundaries, where a bypass must not fire. */
START_TEST(time_steps_are_cheaper_and_no_less_right) {
    fugax_fluid *fluid = load_fluid(examples[_i / 2].fluid);
    batch cells = batch_draw(fluid, CELLS, examples[_i / 2].where, 54);
    results *warm = results_create(FUGAX_TASK_FLASH, fluid, CELLS, OUTPUTS);
    fugax_options options = fugax_default_options();
    options.bypass = _i % 2;
    double split_work[2] = {0, 0};
    size_t skipped = 0;
    size_t crossings = 0;
    for (int step = 0; step < 25; step++) {
        for (size_t c = 0; c < CELLS; c++) {
            cells.P[c] *= c % 2 ? 1.004 : 0.996;
            cells.T[c] *= c % 3 ? 1 : 0.9995;
            *amounts(&cells, c) *= c % 5 ? 1 : 0.99;
        }
        cells.state = NULL;
        results *cold = flash(fluid, &cells, OUTPUTS);
        for (size_t c = 0; step > 0 && c < CELLS; c++) {
            crossings += value(cold, "phases", c) > value(warm, "phases", c);
        }
        cells.state = entries(warm, "state", 0);
        fugax_input inputs[BATCH_INPUTS];
        fugax_error error;
        assert_ok(fugax_flash(fluid, CELLS, inputs, batch_inputs(&cells, inputs), warm->outputs,
                              warm->count, warm->status, &options, &error),
                  &error);
        assert_same_answers(&cells, warm, cold);
        split_work[0] += total(cold, "split_iterations");
        split_work[1] += total(warm, "split_iterations");
        for (size_t c = 0; c < CELLS; c++) {
            skipped += value(warm, "phases", c) == 1 && value(warm, "stability_iterations", c) == 0;
        }
        results_free(cold);
    }
    ck_assert_uint_gt(crossings, 0);
    ck_assert_double_lt(split_work[1], split_work[0]);
    assert_that(options.bypass ? skipped > 0 || _i / 2 > 0 : skipped == 0, "%zu tests were skipped",
                skipped);
    results_free(warm);
    batch_free(&cells);
    fugax_fluid_free(fluid);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, stale_and_garbage_states_change_no_answer, 0, 2 * COUNT(examples));
    tcase_add_loop_test(tests, time_steps_are_cheaper_and_no_less_right, 0, 2 * COUNT(examples));
}
