/* What the tests of fluids share. */
#ifndef TESTS_FLUID_HELPERS_H
#define TESTS_FLUID_HELPERS_H

#include "support/support.h"

#include <stdbool.h>

#define WHOLE_DECK FLUID_TEST_FILES "/model.DATA"
#define RULES_FLUID FLUID_TEST_FILES "/rules.json"

/* These two take JSON with ' for ", which C strings hold more readably. */
fugax_fluid *json_fluid(const char *text);
void assert_json_refused(const char *text, fugax_code code, const char *cause);

void assert_text_refused(const char *text, fugax_code code, const char *cause);

fugax_fluid *file_fluid(const char *path, fugax_units units, size_t region);

/* Release it with fugax_free. */
char *json_of(const fugax_fluid *fluid);

/* Fails unless the fluid's JSON loads to the same model, bit for bit, and prints the same again. */
void assert_round_trip(const fugax_fluid *fluid);

/* Fails unless `key` of the component is `expected`, to round-off. */
void assert_value(const fugax_fluid *fluid, const char *key, size_t component, double expected);

double kij_of(const fugax_fluid *fluid, size_t i, size_t j, double T, fugax_phase phase);

bool has_warning(const fugax_fluid *fluid, const char *part);

/* Makes a new folder the current one, and removes it with its files again. */
void enter_scratch_folder(void);
void leave_scratch_folder(void);
void write_file(const char *path, const void *bytes, size_t size);

#endif
