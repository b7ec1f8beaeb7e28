/* Copies of two components behave as the binary does, however many there are. */
#include "jobs.h"

/* `size` components that are copies of two, in turn. */
static fugax_fluid *copies_of_a_binary(size_t size) {
    static char names[FUGAX_MAX_COMPONENTS][8];
    static const char *name_of[FUGAX_MAX_COMPONENTS];
    static double Tc[FUGAX_MAX_COMPONENTS];
    static double Pc[FUGAX_MAX_COMPONENTS];
    static double omega[FUGAX_MAX_COMPONENTS];
    static double kij[FUGAX_MAX_COMPONENTS * FUGAX_MAX_COMPONENTS];
    for (size_t i = 0; i < size; i++) {
        snprintf(names[i], sizeof *names, "X%d", (int)(i % 1000));
        name_of[i] = names[i];
        Tc[i] = i % 2 ? 540.2 : 190.56;
        Pc[i] = i % 2 ? 2.74e6 : 4.599e6;
        omega[i] = i % 2 ? 0.35 : 0.011;
        for (size_t j = 0; j < size; j++) {
            kij[i * size + j] = (i + j) % 2 ? 0.04 : 0;
        }
    }
    return create_fluid(&(fugax_fluid_arrays){.size = sizeof(fugax_fluid_arrays),
                                              .eos = "PR78",
                                              .components = size,
                                              .names = name_of,
                                              .Tc = Tc,
                                              .Pc = Pc,
                                              .omega = omega,
                                              .kij = kij});
}

static void assert_like_a_binary(fugax_task task, size_t size, const char *outputs) {
    const size_t cells = size == FUGAX_MAX_COMPONENTS ? 1 : 9;
    job many = {
        .task = task, .options = fugax_default_options(), .fluid = copies_of_a_binary(size)};
    job two = {.task = task, .fluid = copies_of_a_binary(2)};
    many.cells = batch_draw(many.fluid, cells, (region){{3e6, 6e6}, {330, 370}, 0.3}, size);
    two.cells = batch_at(two.fluid, cells, 0, 0);
    for (size_t c = 0; c < cells; c++) {
        two.cells.P[c] = many.cells.P[c];
        two.cells.T[c] = many.cells.T[c];
        amounts(&two.cells, c)[0] = amounts(&two.cells, c)[1] = 0;
        for (size_t i = 0; i < size; i++) {
            amounts(&two.cells, c)[i % 2] += amounts(&many.cells, c)[i];
        }
    }
    two.expected = compute(task, two.fluid, &two.cells, outputs, NULL);
    host self;
    start_host(&self, &many, outputs);
    pthread_join(self.thread, NULL);
    many.expected = self.got;
    for (size_t k = 0; k < self.got->count; k++) {
        const fugax_output_info *info = &self.got->info[k];
        for (size_t c = 0; c < cells; c++) {
            const double *expected = entries_at(two.expected, k, c);
            const double tolerance = 1e-8 * largest(expected, two.expected->info[k].entries);
            const size_t step = info->entries > 100000 ? 97 : 1;
            for (size_t e = 0; e < info->entries; e += step) {
                size_t twin = 0;
                for (size_t r = 0, rest = e; r < info->rank; r++, rest /= size) {
                    twin += rest % size % 2 << r;
                }
                assert_near(entries_at(self.got, k, c)[e], expected[twin], tolerance,
                            "%s[%zu] of %zu components", self.got->names[k], e, size);
            }
        }
    }
    job_finish(&many);
    job_finish(&two);
}

START_TEST(any_number_of_components_on_a_small_stack) {
    const size_t size = _i <= 24 ? (size_t)_i : (size_t[]){33, FUGAX_MAX_COMPONENTS}[_i - 25];
    assert_like_a_binary(FUGAX_TASK_EVAL, size, "Z lnphi lnphi_P lnphi_T lnphi_n");
    assert_like_a_binary(FUGAX_TASK_EVAL, size, "Z_nn lnphi_nT lnphi_nn Ar_nnV");
    assert_like_a_binary(FUGAX_TASK_FLASH, size,
                         "phases vapor.fraction vapor.fraction_n liquid.Z_P vapor.saturation_n");
}
END_TEST

/* Wide outputs on a grid larger than the caches take their own way, unless they are by cell. */
START_TEST(wide_outputs_have_the_same_bits_in_blocks) {
    enum { CELLS = 403 };
    const char *name = (const char *[]){"lnphi_nn", "lnphi_n", "lnphi_nT"}[_i];
    fugax_fluid *fluid = copies_of_a_binary(_i ? 40 : 12);
    batch cells = batch_draw(fluid, CELLS, (region){{3e6, 6e6}, {330, 370}, 0.3}, 5);
    results *by_cell = evaluate(fluid, &cells, name, FUGAX_PHASE_STABLE);
    const size_t width = by_cell->info->entries;
    const fugax_output blocked = fugax_out(name, fugax_blocked_alloc(CELLS, width), FUGAX_BLOCKED);
    fugax_input inputs[BATCH_INPUTS];
    fugax_error error;
    assert_ok(fugax_eval(fluid, CELLS, inputs, batch_inputs(&cells, inputs), &blocked, 1, NULL,
                         NULL, &error),
              &error);
    for (size_t e = 0; e < CELLS * width; e++) {
        assert_that(blocked.data[fugax_blocked_index(e / width, e % width, width)] ==
                        by_cell->outputs->data[e],
                    "%s[%zu] of cell %zu", name, e % width, e / width);
    }
    fugax_free(blocked.data);
    results_free(by_cell);
    batch_free(&cells);
    fugax_fluid_free(fluid);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, wide_outputs_have_the_same_bits_in_blocks, 0, 3);
    tcase_add_loop_test(tests, any_number_of_components_on_a_small_stack, 2, 27);
}
