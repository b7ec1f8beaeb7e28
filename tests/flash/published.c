/* States that others have solved. Each answer is audited too. */
#include "audit.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Reads numbers with spaces between, and returns how many there were. */
static size_t read_list(const char *text, double *values, size_t room) {
    size_t count = 0;
    for (char *end = NULL; count < room; text = end, count++) {
        values[count] = strtod(text, &end);
        if (end == text) {
            break;
        }
    }
    return count;
}

static int descending(const void *a, const void *b) {
    return (*(const double *)a < *(const double *)b) - (*(const double *)a > *(const double *)b);
}

static void check_row(const table *row) {
    subject fluid = subject_load(table_text(row, "fluid"));
    const char *pair = table_text(row, "pair");
    batch cell =
        batch_at(fluid.library, 1, table_number(row, "mechanical"), table_number(row, "thermal"));
    batch_name_pair(&cell, pair);
    ck_assert_uint_eq(read_list(table_text(row, "amounts"), cell.n, cell.components),
                      cell.components);
    fugax_options options = fugax_default_options();
    options.max_phases = (size_t)table_number(row, "max_phases");
    results *flashed = flash_for_audit(&fluid, &cell, &options);
    assert_equilibria(&fluid, &cell, flashed);
    assert_near(value(flashed, "T", 0) / table_number(row, "T"), 1, 5e-6, "T at %s",
                describe_cell(&cell, 0));

    double published[FUGAX_MAX_PHASES] = {0};
    double fractions[FUGAX_MAX_PHASES] = {0};
    const size_t count = read_list(table_text(row, "fractions"), published, FUGAX_MAX_PHASES);
    const char *name = NULL;
    for (size_t p = 0; (name = fugax_fluid_phase(fluid.library, options.max_phases, p)); p++) {
        fractions[p] = *of_phase(flashed, name, "fraction", 0);
    }
    qsort(fractions, FUGAX_MAX_PHASES, sizeof *fractions, descending);
    for (size_t p = 0; count && p < FUGAX_MAX_PHASES; p++) {
        assert_near(fractions[p], published[p], p < count ? 2e-5 : 0, "phase %zu of %s at %s", p,
                    fluid.name, describe_cell(&cell, 0));
    }
    results_free(flashed);
    batch_free(&cell);
    subject_free(&fluid);
}

START_TEST(published_states) {
    int rows = 0;
    for (table row = table_open("published_flashes"); table_next(&row); rows++) {
        check_row(&row);
    }
    ck_assert_int_eq(rows, 23);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, published_states);
}
