/* Fluids in a host that writes a decimal comma. with-comma-locale provides that locale. */
#include "helpers.h"

#include <locale.h>
#include <string.h>

START_TEST(a_decimal_comma_in_the_host_changes_nothing) {
    const char *path = _i ? WHOLE_DECK : RULES_FLUID;
    char *texts[2];
    for (size_t k = 0; k < COUNT(texts); k++) {
        ck_assert(setlocale(LC_NUMERIC, k ? "comma" : "C"));
        fugax_fluid *fluid = file_fluid(path, FUGAX_UNITS_AUTO, 0);
        texts[k] = json_of(fluid);
        fugax_fluid_free(fluid);
    }
    assert_json_refused("{'eos': 'SW', 'components': ['H2O'], 'salinity': -1.5}", FUGAX_ERROR_FLUID,
                        "is -1.5");
    ck_assert_str_eq(localeconv()->decimal_point, ",");
    ck_assert(setlocale(LC_NUMERIC, "C") && !strcmp(texts[0], texts[1]));
    fugax_free(texts[0]);
    fugax_free(texts[1]);
}
END_TEST

/* localeconv fills one struct for the whole process, so a call under another locale changes it. */
START_TEST(the_hosts_conventions_are_left_alone) {
    ck_assert(setlocale(LC_NUMERIC, "comma"));
    const struct lconv *conventions = localeconv();
    fugax_fluid *fluid = file_fluid(_i ? WHOLE_DECK : RULES_FLUID, FUGAX_UNITS_AUTO, 0);
    fugax_free(json_of(fluid));
    fugax_fluid_free(fluid);
    fugax_fluid_parse("{\"feed\": [0.5x, true1.5, \"\n1.5\"]}", NULL, &fluid, NULL);
    ck_assert_str_eq(conventions->decimal_point, ",");
    ck_assert(setlocale(LC_NUMERIC, "C"));
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_hosts_conventions_are_left_alone, 0, 2);
    tcase_add_loop_test(tests, a_decimal_comma_in_the_host_changes_nothing, 0, 2);
}
