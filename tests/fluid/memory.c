/* Every allocation that a fluid makes, Jansson's included, fails in turn. The linker sends the
 * library's calls to the __wrap_ functions. */
#include "helpers.h"

#include <jansson.h>
#include <stdlib.h>

void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *memory, size_t size);
void __real_free(void *memory);
void *__wrap_malloc(size_t size);
void *__wrap_calloc(size_t count, size_t size);
void *__wrap_realloc(void *memory, size_t size);
void __wrap_free(void *memory);

static struct {
    long calls, live;
    long failing; /* the call that fails, from 1; 0 for none */
    bool for_good;
} heap;

static bool fails(void) {
    heap.calls++;
    return heap.failing &&
           (heap.for_good ? heap.calls >= heap.failing : heap.calls == heap.failing);
}

static void *counted(void *memory) {
    heap.live += memory != NULL;
    return memory;
}

void *__wrap_malloc(size_t size) {
    return fails() ? NULL : counted(__real_malloc(size));
}

void *__wrap_calloc(size_t count, size_t size) {
    return fails() ? NULL : counted(__real_calloc(count, size));
}

void *__wrap_realloc(void *memory, size_t size) {
    if (!memory) {
        return __wrap_malloc(size);
    }
    return fails() ? NULL : __real_realloc(memory, size);
}

void __wrap_free(void *memory) {
    heap.live -= memory != NULL;
    __real_free(memory);
}

static fugax_code load_and_print(const char *path, char **json, fugax_error *error) {
    const fugax_fluid_arrays arrays = {.size = sizeof arrays,
                                       .eos = "SW",
                                       .components = 3,
                                       .names = (const char *[]){"H2O", "CO2", "C1"},
                                       .kij_model = "ppr78",
                                       .feed = (double[]){1, 2, 3},
                                       .lbc = (double[]){1, 2, 3, 4, 5},
                                       .salinity = 6};
    fugax_fluid *fluid = NULL;
    fugax_code code = path ? fugax_fluid_load(path, NULL, &fluid, error)
                           : fugax_fluid_create(&arrays, NULL, &fluid, error);
    code = code ? code : fugax_fluid_json(fluid, json, error);
    fugax_fluid_free(fluid);
    return code;
}

static const char *const inputs[] = {RULES_FLUID, WHOLE_DECK, NULL};

START_TEST(a_failed_allocation_is_an_error_and_leaks_nothing) {
    const char *path = inputs[_i / 2];
    char *json = NULL;
    fugax_error error;
    json_set_alloc_funcs(__wrap_malloc, __wrap_free);
    heap.calls = 0;
    fugax_code code = load_and_print(path, &json, &error);
    long calls = heap.calls;
    assert_ok(code, &error);
    ck_assert_int_gt(calls, 15);
    fugax_free(json);

    heap.for_good = _i % 2;
    for (long failing = 1; failing <= calls; failing++) {
        json = NULL;
        heap.calls = heap.live = 0;
        heap.failing = failing;
        code = load_and_print(path, &json, &error);
        heap.failing = 0;
        assert_that(code == FUGAX_ERROR_MEMORY && !json && heap.live == 0,
                    "allocation %ld of %ld: code %d (%s), %ld blocks left", failing, calls, code,
                    code ? error.message : "", heap.live);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_failed_allocation_is_an_error_and_leaks_nothing, 0,
                        2 * COUNT(inputs));
}
