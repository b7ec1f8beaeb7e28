/* Each allocation of each public call fails in turn. The call must say so and leak nothing.
 * The linker routes the library's allocations through the wrappers below. */
#include "jobs.h"

#include <errno.h>
#include <jansson.h>
#include <limits.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

static atomic_long requests, live;
static long first_failure = -1, last_failure = -1;

static int is_refused(void) {
    const long request = requests++;
    const int refused = request >= first_failure && request <= last_failure;
    errno = refused ? ENOMEM : errno;
    return refused;
}

static void *counted(void *memory) {
    live += memory != NULL;
    return memory;
}

void *__real_malloc(size_t size);
void *__wrap_malloc(size_t size);
void *__wrap_malloc(size_t size) {
    return is_refused() ? NULL : counted(__real_malloc(size));
}

void *__real_calloc(size_t count, size_t size);
void *__wrap_calloc(size_t count, size_t size);
void *__wrap_calloc(size_t count, size_t size) {
    return is_refused() ? NULL : counted(__real_calloc(count, size));
}

void *__real_realloc(void *memory, size_t size);
void *__wrap_realloc(void *memory, size_t size);
void *__wrap_realloc(void *memory, size_t size) {
    if (!memory) {
        return __wrap_malloc(size);
    }
    return is_refused() ? NULL : __real_realloc(memory, size);
}

void *__real_aligned_alloc(size_t alignment, size_t size);
void *__wrap_aligned_alloc(size_t alignment, size_t size);
void *__wrap_aligned_alloc(size_t alignment, size_t size) {
    return is_refused() ? NULL : counted(__real_aligned_alloc(alignment, size));
}

char *__real_strdup(const char *text);
char *__wrap_strdup(const char *text);
char *__wrap_strdup(const char *text) {
    return is_refused() ? NULL : counted(__real_strdup(text));
}

char *__real_strndup(const char *text, size_t length);
char *__wrap_strndup(const char *text, size_t length);
char *__wrap_strndup(const char *text, size_t length) {
    return is_refused() ? NULL : counted(__real_strndup(text, length));
}

void __real_free(void *memory);
void __wrap_free(void *memory);
void __wrap_free(void *memory) {
    live -= memory != NULL;
    __real_free(memory);
}

/* Makes a call, releases what it made, and sums up the answer in *digest. */
typedef fugax_code action(int variant, double *digest, fugax_error *error);

/* Fails each of the first `thorough` allocations, and a sample of the later ones. */
static void fail_each_allocation(action *act, int variant, long thorough) {
    json_set_alloc_funcs(__wrap_malloc, __wrap_free);
    fugax_error error;
    double expected = 0;
    requests = 0;
    assert_ok(act(variant, &expected, &error), &error);
    const long needed = requests;
    int refusals = 0;

    for (long k = 0; k < 2 * needed; k += k / 2 < thorough ? 1 : needed / 16 * 2 + 1) {
        double digest = 0;
        requests = live = 0;
        first_failure = k / 2;
        last_failure = k % 2 ? LONG_MAX : first_failure;
        const fugax_code code = act(variant, &digest, &error);
        first_failure = last_failure = -1;
        assert_that(live == 0, "%ld blocks leak when allocation %ld fails", (long)live, k / 2);
        if (code == FUGAX_OK) {
            assert_that(digest == expected, "a wrong answer when allocation %ld fails", k / 2);
        } else {
            assert_refused(code, &error, FUGAX_ERROR_MEMORY, "memory");
            refusals++;
        }
    }
    ck_assert_int_gt(refusals, 0);
}

static const char deck[] = "METRIC\nEOS\nPR /\nNCOMPS\n2 /\nCNAMES\nC1 C7+ /\nTCRIT\n190.6 600 /\n"
                           "PCRIT\n46 25 /\nACF\n0.011 0.4 /\nMW\n16.04 120 /\nBIC\n0.04 /\n";

static fugax_code make_fluid(int variant, fugax_fluid **fluid, fugax_error *error) {
    static const char *const files[] = {"every_rule", "oil_brine",  "bh_gases",
                                        "y8",         "srk_twu_hv", "pr_hv_rules"};
    if (variant < (int)COUNT(files)) {
        char path[PATH_SIZE];
        fluid_path(files[variant], path);
        return fugax_fluid_load(path, NULL, fluid, error);
    }
    if (variant == COUNT(files)) {
        return fugax_fluid_parse(deck, NULL, fluid, error);
    }
    const fugax_fluid_arrays arrays = {.size = sizeof arrays,
                                       .eos = "SRK",
                                       .components = 3,
                                       .names = (const char *const[]){"CO2", "C1", "nC7"},
                                       .kij_model = "eppr78"};
    return fugax_fluid_create(&arrays, NULL, fluid, error);
}

static fugax_code make_and_print_fluid(int variant, double *digest, fugax_error *error) {
    fugax_fluid *fluid = NULL;
    char *json = NULL;
    fugax_code code = make_fluid(variant, &fluid, error);
    assert_that((code == FUGAX_OK) == (fluid != NULL), "the fluid and the code disagree");
    code = code ? code : fugax_fluid_json(fluid, &json, error);
    for (size_t k = 0; code == FUGAX_OK && json[k]; k++) {
        *digest += json[k] * (double)k;
    }
    fugax_free(json);
    fugax_fluid_free(fluid);
    return code;
}

START_TEST(fluids) {
    fail_each_allocation(make_and_print_fluid, _i, LONG_MAX);
}
END_TEST

static fugax_fluid *shared_fluid;

static fugax_code compute_cells(int variant, double *digest, fugax_error *error) {
    enum { MANY = 600, FEW = 3, MOST_ENTRIES = 125 };
    static const struct {
        fugax_code (*call)(const fugax_fluid *, size_t, const fugax_input *, size_t,
                           const fugax_output *, size_t, uint8_t *, const fugax_options *,
                           fugax_error *);
        const char *output;
        size_t cells, input_count;
    } calls[] = {{fugax_eval, "lnphi_nn", MANY, 3},
                 {fugax_flash, "vapor.x_n", MANY, 3},
                 {fugax_stability, "tpd", MANY, 3},
                 {fugax_saturation, "P", FEW, 2},
                 {fugax_critical, "T", FEW, 1}};
    static double values[MANY * MOST_ENTRIES];
    const fugax_input inputs[] = {
        fugax_in("n", fugax_fluid_values(shared_fluid, "feed"), FUGAX_UNIFORM),
        fugax_in("T", &(double){350}, FUGAX_UNIFORM), fugax_in("P", &(double){5e6}, FUGAX_UNIFORM)};
    const size_t cells = calls[variant / 2].cells;
    const fugax_output output = fugax_out(calls[variant / 2].output, values, FUGAX_BY_COMPONENT);
    fugax_options options = fugax_default_options();
    options.threads = variant % 2 ? 3 : 1;
    memset(values, 0, cells * sizeof *values);
    const fugax_code code =
        calls[variant / 2].call(shared_fluid, cells, inputs, calls[variant / 2].input_count,
                                &output, 1, NULL, &options, error);
    for (size_t c = 0; c < cells; c++) {
        *digest += values[c];
    }
    return code;
}

START_TEST(cells) {
    shared_fluid = load_fluid("ppr78");
    fail_each_allocation(compute_cells, _i, 20);
    fugax_fluid_free(shared_fluid);
}
END_TEST

static fugax_code trace_curve(int variant, double *digest, fugax_error *error) {
    const fugax_curve_options quality = {
        .size = sizeof quality, .vapor_fractions = &(double){0.5}, .vapor_fraction_count = 1};
    fugax_curve *curve = NULL;
    const fugax_code code = variant ? fugax_spinodal(shared_fluid, NULL, NULL, &curve, error)
                                    : fugax_envelope(shared_fluid, NULL, &quality, &curve, error);
    assert_that((code == FUGAX_OK) == (curve != NULL), "the curve and the code disagree");
    for (size_t k = 0; curve && k < fugax_curve_points(curve); k++) {
        *digest += fugax_curve_values(curve, "T")[k];
    }
    fugax_curve_free(curve);
    return code;
}

START_TEST(curves) {
    shared_fluid = load_fluid("y8");
    fail_each_allocation(trace_curve, _i, 20);
    fugax_fluid_free(shared_fluid);
}
END_TEST

static fugax_code prepare_plan(int variant, double *digest, fugax_error *error) {
    const fugax_input inputs[] = {fugax_in("P", NULL, FUGAX_BY_CELL),
                                  fugax_in("H", NULL, FUGAX_BY_CELL)};
    const fugax_output output = fugax_out("T", NULL, FUGAX_BY_CELL);
    fugax_plan *plan = NULL;
    fugax_workspace *workspace = NULL;
    fugax_code code = fugax_plan_create(shared_fluid, FUGAX_TASK_FLASH, 8, inputs, 2, &output, 1,
                                        NULL, (unsigned)variant, &plan, error);
    assert_that((code == FUGAX_OK) == (plan != NULL), "the plan and the code disagree");
    code = code ? code : fugax_workspace_create(plan, &workspace, error);
    assert_that((code == FUGAX_OK) == (workspace != NULL), "the workspace and the code disagree");
    code =
        code ? code
             : fugax_plan_run(plan, workspace, 1, (const double *[]){&(double){5e6}, &(double){0}},
                              &digest, NULL, error);
    fugax_workspace_free(workspace);
    fugax_plan_free(plan);
    return code;
}

START_TEST(plans) {
    shared_fluid = load_fluid("ppr78");
    fail_each_allocation(prepare_plan, _i ? FUGAX_PLAN_ONE_CELL : 0, LONG_MAX);
    fugax_fluid_free(shared_fluid);
}
END_TEST

START_TEST(running_a_plan_allocates_nothing) {
    job work = job_start(_i / 2, 40);
    fugax_plan *plan = job_plan(&work, 8, _i % 2 ? FUGAX_PLAN_ONE_CELL : 0);
    results *got = job_results(&work, ALL_OUTPUTS);
    fugax_workspace *workspace = NULL;
    fugax_error error;
    assert_ok(fugax_workspace_create(plan, &workspace, &error), &error);
    requests = 0;
    run_plan(plan, workspace, &work, 0, work.cells.cells, got);
    const long made = requests;
    ck_assert_int_eq(made, 0);
    ck_assert_mem_eq(got->status, work.expected->status, work.cells.cells);
    fugax_workspace_free(workspace);
    results_free(got);
    fugax_plan_free(plan);
    job_finish(&work);
}
END_TEST

START_TEST(blocked_arrays) {
    ck_assert_ptr_null(fugax_blocked_alloc(SIZE_MAX / 4, 16));
    ck_assert_ptr_null(fugax_blocked_alloc(SIZE_MAX, 1));
    requests = first_failure = last_failure = 0;
    double *array = fugax_blocked_alloc(10, 10);
    first_failure = last_failure = -1;
    ck_assert_ptr_null(array);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, fluids, 0, 8);
    tcase_add_loop_test(tests, cells, 0, 10);
    tcase_add_loop_test(tests, curves, 0, 2);
    tcase_add_loop_test(tests, plans, 0, 2);
    tcase_add_loop_test(tests, running_a_plan_allocates_nothing, 0, 2 * JOBS);
    tcase_add_test(tests, blocked_arrays);
}
