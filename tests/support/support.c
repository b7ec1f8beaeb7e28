#include "support.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { TEXT_SIZE = 4096 };

static fugax_fluid_options fluid_options(void) {
    return (fugax_fluid_options){.size = sizeof(fugax_fluid_options), .isa = test_isa()};
}

fugax_fluid *load_fluid(const char *name) {
    char path[TEXT_SIZE];
    snprintf(path, sizeof path, "%s/fluids/%s.json", TEST_DATA, name);
    const fugax_fluid_options options = fluid_options();
    fugax_fluid *fluid = NULL;
    fugax_error error;
    assert_ok(fugax_fluid_load(path, &options, &fluid, &error), &error);
    return fluid;
}

fugax_fluid *parse_fluid(const char *text) {
    const fugax_fluid_options options = fluid_options();
    fugax_fluid *fluid = NULL;
    fugax_error error;
    assert_ok(fugax_fluid_parse(text, &options, &fluid, &error), &error);
    return fluid;
}

void *allocate(size_t count, size_t size) {
    void *memory = calloc(count ? count : 1, size);
    assert_that(memory != NULL, "no memory for %zu items of %zu bytes", count, size);
    return memory;
}

void assert_ok(fugax_code code, const fugax_error *error) {
    if (code != FUGAX_OK) {
        ck_abort_msg("error %d: %s", (int)code, error->message);
    }
}

void assert_refused(fugax_code code, const fugax_error *error, fugax_code expected,
                    const char *cause) {
    assert_that(code != FUGAX_OK, "accepted, but should be refused for \"%s\"", cause);
    assert_that(code == expected && error->code == expected, "code %d, not %d: %s", (int)code,
                (int)expected, error->message);
    assert_that(strstr(error->message, cause) != NULL, "\"%s\" does not name \"%s\"",
                error->message, cause);
}

void assert_near(double actual, double expected, double tolerance, const char *format, ...) {
    if (fabs(actual - expected) <= tolerance) {
        return;
    }
    char what[TEXT_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(what, sizeof what, format, arguments);
    va_end(arguments);
    ck_abort_msg("%s: %.17g is not within %.3g of %.17g", what, actual, tolerance, expected);
}

void assert_that(int condition, const char *format, ...) {
    if (condition) {
        return;
    }
    char what[TEXT_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(what, sizeof what, format, arguments);
    va_end(arguments);
    ck_abort_msg("%s", what);
}
