/* A bad cell is marked and leaves its neighbours alone; a bad call is refused by name. */
#include "jobs.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { WAYS_TO_SPOIL = 15 };

static void spoil(const batch *cells, size_t c, size_t way) {
    const double values[] = {NAN, INFINITY, -INFINITY, -1e-3, 0};
    double *targets[] = {&cells->P[c], &cells->T[c], &amounts(cells, c)[c % cells->components]};
    const int may_be_negative = way / 5 == 1 && *cells->thermal != 'T';
    *targets[way / 5] = values[may_be_negative ? way % 5 % 3 : way % 5];
    if (way == WAYS_TO_SPOIL - 1) {
        memset(amounts(cells, c), 0, cells->components * sizeof *cells->n);
    }
}

START_TEST(bad_cells_leave_their_neighbours_alone) {
    job work = job_start(_i / 3, 9 * (size_t)WAYS_TO_SPOIL);
    const size_t every = (size_t[]){9, 2, 1}[_i % 3];
    for (size_t c = 0; c < work.cells.cells; c += every) {
        spoil(&work.cells, c, c / every % WAYS_TO_SPOIL);
    }
    results *got = job_run(&work, &work.cells);
    for (size_t c = 0; c < work.cells.cells; c++) {
        if (c % every) {
            assert_same_cell(got, c, work.expected, c);
            continue;
        }
        assert_that(got->status[c] == FUGAX_STATUS_BAD_INPUT, "status %d at %s", got->status[c],
                    describe_cell(&work.cells, c));
        for (size_t k = 0; k < got->count; k++) {
            const int is_private = strstr(got->names[k], "state") != NULL;
            for (size_t e = 0; e < got->info[k].entries && !is_private; e++) {
                assert_that(isnan(entries_at(got, k, c)[e]), "%s of a bad cell is a number",
                            got->names[k]);
            }
        }
    }
    results_free(got);
    job_finish(&work);
}
END_TEST

/* By default down to 1e-12 of the total, and otherwise down to negative_tolerance. */
START_TEST(a_slightly_negative_amount_is_zero) {
    const double tolerance = _i % 2 ? 1e-4 : 1e-12;
    const double shares[] = {0, -0.0, -0.1 * tolerance, -1e-300, -10 * tolerance};
    job work = job_start(_i / 2, COUNT(shares));
    work.options.negative_tolerance = _i % 2 ? tolerance : 0;
    const size_t last = work.cells.components - 1;
    const double moles = 1e6;
    for (size_t i = 0; i < last; i++) {
        work.cells.n[i] *= moles;
    }
    *work.cells.P *= *work.cells.given == 'P' ? 1 : moles;
    *work.cells.T *= *work.cells.thermal == 'T' ? 1 : moles;
    for (size_t c = 0; c < COUNT(shares); c++) {
        copy_cell(&work.cells, c, &work.cells, 0);
        amounts(&work.cells, c)[last] = moles * shares[c];
    }
    results *got = job_run(&work, &work.cells);
    ck_assert(last == 0 || got->status[0] < FUGAX_STATUS_NONE);
    for (size_t c = 1; c < COUNT(shares) - 1; c++) {
        assert_same_cell(got, c, got, 0);
    }
    ck_assert_int_eq(got->status[COUNT(shares) - 1], FUGAX_STATUS_BAD_INPUT);
    results_free(got);
    job_finish(&work);
}
END_TEST

typedef struct call {
    const fugax_fluid *fluid;
    size_t cells, input_count;
    fugax_input inputs[BATCH_INPUTS];
    fugax_output output;
    fugax_options options;
} call;

static void assert_call_refused(fugax_task task, const call *c, fugax_code code,
                                const char *cause) {
    fugax_error error;
    assert_refused(call_task(task, c->fluid, c->cells, c->inputs, c->input_count, &c->output, 1,
                             NULL, &c->options, &error),
                   &error, code, cause);
    ck_assert_int_eq(call_task(task, c->fluid, c->cells, c->inputs, c->input_count, &c->output, 1,
                               NULL, &c->options, NULL),
                     code);
}

/* Makes one thing wrong, and returns what the message must name; NULL past the last. */
static const char *make_wrong(call *c, int way) {
    switch (way) {
    case 0:
        c->fluid = NULL;
        return "fluid";
    case 1:
        c->output.name = "lnphi_X";
        return "lnphi_X";
    case 2:
        c->output.name = NULL;
        return "name";
    case 3:
        c->output.data = NULL;
        return c->output.name;
    case 4:
        c->output.layout = FUGAX_UNIFORM;
        return c->output.name;
    case 5:
        c->output.stride = 1;
        return "stride";
    case 6:
        c->output.flags = 1U << 9U;
        return "flag";
    case 7:
        c->inputs[0].name = "pressure";
        return "pressure";
    case 8:
        c->inputs[1].data = NULL;
        return "T";
    case 9:
        c->inputs[2].layout = (fugax_layout)17;
        return "layout";
    case 10:
        c->input_count = 1;
        return "T";
    case 11:
        c->inputs[c->input_count++] = c->inputs[1];
        return "T";
    case 12:
        c->inputs[c->input_count++] = fugax_in("V", c->inputs[0].data, FUGAX_BY_CELL);
        return "V";
    case 13:
        c->options.size = 0;
        return "size";
    case 14:
        c->options.threads = -5;
        return "threads";
    case 15:
        c->options.phase = (fugax_phase)17;
        c->options.stability = (fugax_stability_test)17;
        return "17";
    case 16:
        c->options.negative_tolerance = -1e-6;
        return "negative_tolerance";
    case 17:
        c->options.negative_tolerance = NAN;
        return "negative_tolerance";
    default:
        return NULL;
    }
}

START_TEST(wrong_calls_are_refused_and_write_nothing) {
    const fugax_task task = (fugax_task)_i;
    const char *const outputs[] = {"lnphi", "vapor.x", "trial.x"};
    fugax_fluid *fluid = load_fluid("y8");
    batch cells = batch_at(fluid, 2, 1e7, 350);
    double written[12] = {0};
    call right = {.fluid = fluid,
                  .cells = 2,
                  .output = fugax_out(outputs[task], written, FUGAX_BY_CELL),
                  .options = fugax_default_options()};
    right.input_count = batch_inputs(&cells, right.inputs);
    for (int way = 0;; way++) {
        call wrong = right;
        const char *cause = make_wrong(&wrong, way);
        if (!cause) {
            break;
        }
        assert_call_refused(task, &wrong, FUGAX_ERROR_ARGUMENT, cause);
    }
    fugax_error error = {.code = FUGAX_OK, .message = "untouched"};
    assert_ok(call_task(task, fluid, 0, right.inputs, 3, &right.output, 1, NULL, NULL, &error),
              &error);
    ck_assert_str_eq(error.message, "untouched");
    for (size_t e = 0; e < COUNT(written); e++) {
        ck_assert_double_eq(written[e], 0);
    }
    batch_free(&cells);
    fugax_fluid_free(fluid);
}
END_TEST

START_TEST(what_a_fluid_lacks_is_named) {
    fugax_fluid *fluid =
        parse_fluid("{\"eos\": \"SRK\", \"components\": [\"C1\","
                    "{\"name\": \"Tar\", \"Tc\": 700, \"Pc\": 2e6, \"omega\": 0.6}]}");
    batch cells = batch_at(fluid, 1, 1e7, 350);
    double written[2];
    call c = {.fluid = fluid, .cells = 1, .options = fugax_default_options()};
    c.input_count = batch_inputs(&cells, c.inputs);
    const struct {
        fugax_task task;
        const char *output, *cause;
    } lacking[] = {{FUGAX_TASK_EVAL, "density", "molar_mass"},
                   {FUGAX_TASK_EVAL, "density_n", "Tar"},
                   {FUGAX_TASK_EVAL, "H", "cp"},
                   {FUGAX_TASK_EVAL, "sound_speed", "Tar"},
                   {FUGAX_TASK_FLASH, "liquid.h", "cp"},
                   {FUGAX_TASK_FLASH, "vapor.viscosity", "Tar"}};
    for (size_t k = 0; k < COUNT(lacking); k++) {
        c.output = fugax_out(lacking[k].output, written, FUGAX_BY_CELL);
        assert_call_refused(lacking[k].task, &c, FUGAX_ERROR_MISSING, lacking[k].cause);
    }
    c.output = fugax_out("Hr", written, FUGAX_BY_CELL);
    ck_assert_int_eq(fugax_eval(fluid, 1, c.inputs, 3, &c.output, 1, NULL, NULL, NULL), FUGAX_OK);
    c.options.phase = FUGAX_PHASE_AQUEOUS;
    assert_call_refused(FUGAX_TASK_EVAL, &c, FUGAX_ERROR_UNSUPPORTED, "aqueous");
    c.options.phase = FUGAX_PHASE_STABLE;
    c.input_count = 2;
    assert_call_refused(FUGAX_TASK_EVAL, &c, FUGAX_ERROR_MISSING, "feed");
    batch_free(&cells);
    fugax_fluid_free(fluid);
}
END_TEST

START_TEST(a_flash_refuses_what_its_inputs_cannot_give) {
    static const struct {
        const char *fluid, *given, *thermal, *output;
        size_t max_phases;
        fugax_code code;
        const char *cause;
    } wrong[] = {
        {"co2_n2", "P", "H", "vapor.fraction_T", 2, FUGAX_ERROR_ARGUMENT, "vapor.fraction_T"},
        {"co2_n2", "P", "T", "T_H", 2, FUGAX_ERROR_ARGUMENT, "T_H"},
        {"co2_n2", "V", "H", "T", 2, FUGAX_ERROR_ARGUMENT, "(U, V)"},
        {"co2_n2", "P", "T", "liquid2.x", 2, FUGAX_ERROR_ARGUMENT, "max_phases"},
        {"co2_n2", "P", "T", "vapor.x_m", 2, FUGAX_ERROR_UNSUPPORTED, "vapor.x_m"},
        {"co2_n2", "P", "T", "phases", 1, FUGAX_ERROR_ARGUMENT, "max_phases"},
        {"co2_n2", "P", "T", "phases", 5, FUGAX_ERROR_ARGUMENT, "max_phases"},
        {"bsb", "P", "H", "T", 2, FUGAX_ERROR_MISSING, "cp"}};
    fugax_fluid *fluid = load_fluid(wrong[_i].fluid);
    batch cell = batch_at(fluid, 1, 1e6, 300);
    cell.given = wrong[_i].given;
    cell.thermal = wrong[_i].thermal;
    double written[2];
    call c = {.fluid = fluid,
              .cells = 1,
              .output = fugax_out(wrong[_i].output, written, FUGAX_BY_CELL),
              .options = fugax_default_options()};
    c.options.max_phases = wrong[_i].max_phases;
    c.input_count = batch_inputs(&cell, c.inputs);
    assert_call_refused(FUGAX_TASK_FLASH, &c, wrong[_i].code, wrong[_i].cause);
    batch_free(&cell);
    fugax_fluid_free(fluid);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_flash_refuses_what_its_inputs_cannot_give, 0, 8);
    tcase_add_loop_test(tests, bad_cells_leave_their_neighbours_alone, 0, 3 * JOBS);
    tcase_add_loop_test(tests, a_slightly_negative_amount_is_zero, 0, 2 * JOBS);
    tcase_add_loop_test(tests, wrong_calls_are_refused_and_write_nothing, 0, 3);
    tcase_add_test(tests, what_a_fluid_lacks_is_named);
}
