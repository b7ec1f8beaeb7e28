/* A cell's bits do not depend on where its numbers lie, and nothing around them is touched. */
#include "jobs.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static const double GUARD = -7.25e77;
enum { MARGIN = 16, LONGEST = 73 };

typedef struct array {
    double *memory, *data;
    size_t length, entries, stride;
    fugax_layout layout;
} array;

static size_t position(const array *a, size_t c, size_t k) {
    return a->layout == FUGAX_BY_CELL        ? c * a->stride + k
           : a->layout == FUGAX_BY_COMPONENT ? k * a->stride + c
                                             : c / 8 * a->stride + k * 8 + c % 8;
}

/* An array full of guards, with `gap` in its stride, and `offset` doubles past a cache line. */
static array guarded(fugax_layout layout, size_t cells, size_t entries, size_t gap, size_t offset) {
    const size_t tight = layout == FUGAX_BY_CELL        ? entries
                         : layout == FUGAX_BY_COMPONENT ? cells
                                                        : 8 * entries;
    array a = {.entries = entries, .stride = tight + gap, .layout = layout};
    a.length = 2 * (size_t)MARGIN + offset + position(&a, cells - 1, entries - 1);
    a.memory = fugax_blocked_alloc(a.length, 1);
    assert_that(a.memory && (uintptr_t)a.memory % 64 == 0, "no aligned memory");
    a.data = a.memory + MARGIN + offset;
    for (size_t e = 0; e < a.length; e++) {
        a.memory[e] = GUARD;
    }
    return a;
}

static void check_output(array *a, const job *work, size_t k, size_t cells) {
    const char *name = work->expected->names[k];
    for (size_t c = 0; c < cells; c++) {
        for (size_t e = 0; e < a->entries; e++) {
            double *got = &a->data[position(a, c, e)];
            assert_that(same_bits(*got, entries_at(work->expected, k, c)[e]),
                        "%s[%zu] of cell %zu of %zu differs in layout %d", name, e, c, cells,
                        (int)a->layout);
            *got = GUARD;
        }
    }
    for (size_t e = 0; e < a->length; e++) {
        assert_that(a->memory[e] == GUARD, "a guard of %s is overwritten: %zu cells, layout %d",
                    name, cells, (int)a->layout);
    }
}

/* With `mixed`, each array has a layout, gap and alignment of its own. */
static void run_in_layout(const job *work, size_t cells, fugax_layout layout, int mixed) {
    random_source source = {cells};
    fugax_input inputs[BATCH_INPUTS];
    const size_t input_count = batch_inputs(&work->cells, inputs);
    const size_t output_count = work->expected->count;
    fugax_output outputs[MAX_OUTPUTS];
    array arrays[BATCH_INPUTS + MAX_OUTPUTS];
    for (size_t k = 0; k < input_count + output_count; k++) {
        const size_t count = k >= input_count ? work->expected->info[k - input_count].entries
                             : k == 2         ? work->cells.components
                                              : 1;
        const size_t gap = mixed ? random_below(&source, 3) * 5 : 0;
        layout = mixed ? (fugax_layout)random_below(&source, 3) : layout;
        const array a = arrays[k] =
            guarded(layout, cells, count, gap, mixed ? random_below(&source, 8) : 0);
        if (k >= input_count) {
            outputs[k - input_count] = (fugax_output){work->expected->names[k - input_count],
                                                      a.data, layout, 0, gap ? a.stride : 0};
            continue;
        }
        for (size_t e = 0; e < cells * count; e++) {
            a.data[position(&a, e / count, e % count)] = inputs[k].data[e];
        }
        inputs[k] = (fugax_input){inputs[k].name, a.data, layout, gap ? a.stride : 0};
    }
    uint8_t status[LONGEST + MARGIN];
    memset(status, UINT8_MAX, sizeof status);
    fugax_error error;
    assert_ok(call_task(work->task, work->fluid, cells, inputs, input_count, outputs, output_count,
                        status + 1, &work->options, &error),
              &error);
    assert_that(status[0] == UINT8_MAX && status[cells + 1] == UINT8_MAX &&
                    memcmp(status + 1, work->expected->status, cells) == 0,
                "statuses of %zu cells", cells);
    for (size_t k = 0; k < input_count + output_count; k++) {
        if (k >= input_count) {
            check_output(&arrays[k], work, k - input_count, cells);
        }
        fugax_free(arrays[k].memory);
    }
}

START_TEST(every_layout_and_tail) {
    job work = job_start(_i, LONGEST);
    for (size_t cells = 1; cells <= LONGEST; cells += cells < 17 ? 1 : 7) {
        run_in_layout(&work, cells, FUGAX_BY_CELL, 0);
        run_in_layout(&work, cells, FUGAX_BY_COMPONENT, 0);
        run_in_layout(&work, cells, FUGAX_BLOCKED, 0);
        run_in_layout(&work, cells, FUGAX_BY_CELL, 1);
    }
    job_finish(&work);
}
END_TEST

static void assert_same_call(const job *work, const fugax_input *inputs, size_t input_count,
                             const results *expected, size_t cells) {
    results *got = job_results(work, ALL_OUTPUTS);
    fugax_error error;
    assert_ok(call_task(work->task, work->fluid, cells, inputs, input_count, got->outputs,
                        got->count, got->status, &work->options, &error),
              &error);
    for (size_t c = 0; c < cells; c++) {
        assert_same_cell(got, c, expected, c);
    }
    results_free(got);
}

START_TEST(uniform_inputs_and_the_default_feed) {
    job work = job_start(_i, 19);
    const double *feed = fugax_fluid_values(work.fluid, "feed");
    batch alike = batch_copy(&work.cells);
    for (size_t c = 0; c < alike.cells; c++) {
        alike.T[c] = *alike.T;
        memcpy(amounts(&alike, c), feed, alike.components * sizeof *feed);
        if (alike.salinity) {
            alike.salinity[c] = *alike.salinity;
        }
    }
    results *expected = job_run(&work, &alike);
    fugax_input inputs[BATCH_INPUTS];
    const size_t count = batch_inputs(&alike, inputs);
    for (size_t k = 0; k < count; k++) {
        inputs[k].layout = k ? FUGAX_UNIFORM : FUGAX_BLOCKED;
    }
    assert_same_call(&work, inputs, count, expected, alike.cells);
    inputs[2] = inputs[count - 1];
    assert_same_call(&work, inputs, count - 1, expected, alike.cells);
    results_free(expected);
    batch_free(&alike);
    job_finish(&work);
}
END_TEST

/* Sanitizers do not see masked vector loads, so each input ends at a page that cannot be read. */
START_TEST(nothing_is_read_past_an_input) {
    job work = job_start(_i, 17);
    const size_t page = (size_t)sysconf(_SC_PAGESIZE);
    char *pages = aligned_alloc(page, 2 * (size_t)BATCH_INPUTS * page);
    ck_assert_ptr_nonnull(pages);
    for (size_t k = 0; k < BATCH_INPUTS; k++) {
        ck_assert_int_eq(mprotect(pages + (2 * k + 1) * page, page, PROT_NONE), 0);
    }
    for (size_t trial = 0; trial < 3 * work.cells.cells; trial++) {
        const size_t cells = 1 + trial / 3;
        fugax_input inputs[BATCH_INPUTS];
        const size_t input_count = batch_inputs(&work.cells, inputs);
        for (size_t k = 0; k < input_count; k++) {
            const size_t count = k == 2 ? work.cells.components : 1;
            const array shape = guarded((fugax_layout)(trial % 3), cells, count, 0, 0);
            double *data = (double *)(void *)(pages + (2 * k + 1) * page) - 1 -
                           position(&shape, cells - 1, count - 1);
            for (size_t e = 0; e < cells * count; e++) {
                data[position(&shape, e / count, e % count)] = inputs[k].data[e];
            }
            inputs[k] = fugax_in(inputs[k].name, data, shape.layout);
            fugax_free(shape.memory);
        }
        assert_same_call(&work, inputs, input_count, work.expected, cells);
    }
    ck_assert_int_eq(mprotect(pages, 2 * (size_t)BATCH_INPUTS * page, PROT_READ | PROT_WRITE), 0);
    free(pages);
    job_finish(&work);
}
END_TEST

START_TEST(each_output_alone) {
    job work = job_start(_i, 11);
    for (size_t k = 0; k < work.expected->count; k++) {
        results *alone =
            compute(work.task, work.fluid, &work.cells, work.expected->names[k], &work.options);
        for (size_t c = 0; c < work.cells.cells; c++) {
            assert_same_cell(alone, c, work.expected, c);
        }
        results_free(alone);
    }
    job_finish(&work);
}
END_TEST

START_TEST(any_place_in_the_batch) {
    job work = job_start(_i, 150);
    for (size_t first = 1; first < work.cells.cells; first += first < 9 ? 1 : 47) {
        const batch rest = batch_part(&work.cells, first, first % 2 ? work.cells.cells - first : 1);
        results *got = job_run(&work, &rest);
        for (size_t c = 0; c < rest.cells; c++) {
            assert_same_cell(got, c, work.expected, first + c);
        }
        results_free(got);
    }
    job_finish(&work);
}
END_TEST

/* A grid far larger than the caches, for which a library may store its outputs in another way. */
START_TEST(a_large_grid_matches_its_tiles) {
    enum { CELLS = 150001, TILE = 77 };
    fugax_fluid *fluid = load_fluid("my10");
    batch cells = batch_draw(fluid, TILE, (region){{1e6, 4e7}, {300, 450}, 1}, 4);
    results *tile = evaluate(fluid, &cells, "lnphi_n", FUGAX_PHASE_STABLE);
    batch grid = batch_at(fluid, CELLS, 0, 0);
    for (size_t c = 0; c < CELLS; c++) {
        copy_cell(&grid, c, &cells, c % TILE);
    }
    const array a = guarded((fugax_layout)(_i / 2), CELLS, tile->info->entries, 0, _i % 2 ? 3 : 0);
    const fugax_output output = fugax_out("lnphi_n", a.data, a.layout);
    fugax_input inputs[BATCH_INPUTS];
    fugax_error error;
    assert_ok(fugax_eval(fluid, CELLS, inputs, batch_inputs(&grid, inputs), &output, 1, NULL, NULL,
                         &error),
              &error);
    size_t wrong = 0;
    for (size_t c = 0; c < CELLS; c++) {
        const double *expected = entries_at(tile, 0, c % TILE);
        for (size_t e = 0; e < a.entries; e++) {
            wrong += a.data[position(&a, c, e)] != expected[e];
        }
    }
    ck_assert_uint_eq(wrong, 0);
    ck_assert(a.data[-1] == GUARD && a.data[position(&a, CELLS - 1, a.entries - 1) + 1] == GUARD);
    fugax_free(a.memory);
    results_free(tile);
    batch_free(&grid);
    batch_free(&cells);
    fugax_fluid_free(fluid);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, every_layout_and_tail, 0, JOBS);
    tcase_add_loop_test(tests, uniform_inputs_and_the_default_feed, 0, JOBS);
    tcase_add_loop_test(tests, nothing_is_read_past_an_input, 0, JOBS);
    tcase_add_loop_test(tests, each_output_alone, 0, JOBS);
    tcase_add_loop_test(tests, any_place_in_the_batch, 0, JOBS);
    tcase_add_loop_test(tests, a_large_grid_matches_its_tiles, 0, 6);
}
