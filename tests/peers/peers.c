/* fugax against thermopack 2.2.3 (SINTEF and NTNU), whose answers record.py wrote down. */
#include "support/batch.h"

#include <math.h>

/* thermopack's fugacities are equal to 1e-7 in these tables. */
static const double TOLERANCE = 1e-6;

typedef void row_check(const fugax_fluid *fluid, const table *row);

static void check_rows(const char *name, row_check *check, int least_rows) {
    table rows = table_open(name);
    int count = 0;
    for (; table_next(&rows); count++) {
        fugax_fluid *fluid = load_fluid(table_text(&rows, "fluid"));
        check(fluid, &rows);
        fugax_fluid_free(fluid);
    }
    ck_assert_int_ge(count, least_rows);
}

static void assert_column(const table *row, const char *column, double actual, double tolerance) {
    assert_near(actual, table_number(row, column), tolerance, "%s of %s at %s K and %s Pa", column,
                table_text(row, "fluid"), table_text(row, "T"), table_text(row, "P"));
}

static void assert_relative(const table *row, const char *column, double actual) {
    assert_column(row, column, actual, TOLERANCE * table_number(row, column));
}

static void check_flash(const fugax_fluid *fluid, const table *row) {
    double P = table_number(row, "P");
    double T = table_number(row, "T");
    double phases = 0;
    double vapor = 0;
    double x[FUGAX_MAX_COMPONENTS];
    double y[FUGAX_MAX_COMPONENTS];
    fugax_input inputs[] = {fugax_in("P", &P, FUGAX_BY_CELL), fugax_in("T", &T, FUGAX_BY_CELL)};
    fugax_output outputs[] = {fugax_out("phases", &phases, FUGAX_BY_CELL),
                              fugax_out("vapor.fraction", &vapor, FUGAX_BY_CELL),
                              fugax_out("liquid.x", x, FUGAX_BY_CELL),
                              fugax_out("vapor.x", y, FUGAX_BY_CELL)};
    fugax_options options = fugax_default_options();
    for (int fast = 0; fast <= 1; fast++) {
        options.stability = fast ? FUGAX_STABILITY_FAST : FUGAX_STABILITY_THOROUGH;
        fugax_error error;
        assert_ok(fugax_flash(fluid, 1, inputs, COUNT(inputs), outputs, COUNT(outputs), NULL,
                              &options, &error),
                  &error);
        assert_column(row, "phases", phases, 0);
        if (phases == 2) {
            size_t last = fugax_fluid_components(fluid) - 1;
            assert_column(row, "vapor_fraction", vapor, TOLERANCE);
            assert_relative(row, "x_first", x[0]);
            assert_relative(row, "x_last", x[last]);
            assert_relative(row, "y_first", y[0]);
            assert_relative(row, "y_last", y[last]);
        }
    }
}

START_TEST(flashes_agree) {
    check_rows("../peers/thermopack_flash", check_flash, 400);
}
END_TEST

/* thermopack does not say which of two dew points it found, so the nearer one is compared. */
static void check_saturation(const fugax_fluid *fluid, const table *row) {
    double T = table_number(row, "T");
    double P[2];
    double incipient[2][FUGAX_MAX_COMPONENTS];
    fugax_input input = fugax_in("T", &T, FUGAX_BY_CELL);
    fugax_options options = fugax_default_options();
    for (int lower = 0; lower <= 1; lower++) {
        options.branch = lower ? FUGAX_BRANCH_LOWER : FUGAX_BRANCH_UPPER;
        fugax_output outputs[] = {fugax_out("P", &P[lower], FUGAX_BY_CELL),
                                  fugax_out("incipient.x", incipient[lower], FUGAX_BY_CELL)};
        fugax_error error;
        assert_ok(
            fugax_saturation(fluid, 1, &input, 1, outputs, COUNT(outputs), NULL, &options, &error),
            &error);
    }
    double expected = table_number(row, "P");
    int nearer = fabs(P[1] - expected) < fabs(P[0] - expected);
    assert_relative(row, "P", P[nearer]);
    assert_relative(row, "incipient_first", incipient[nearer][0]);
    assert_relative(row, "incipient_last", incipient[nearer][fugax_fluid_components(fluid) - 1]);
}

START_TEST(saturation_pressures_agree) {
    check_rows("../peers/thermopack_saturation", check_saturation, 100);
}
END_TEST

static void check_critical(const fugax_fluid *fluid, const table *row) {
    double T = 0;
    double P = 0;
    fugax_output outputs[] = {fugax_out("T", &T, FUGAX_BY_CELL), fugax_out("P", &P, FUGAX_BY_CELL)};
    fugax_error error;
    assert_ok(fugax_critical(fluid, 1, NULL, 0, outputs, COUNT(outputs), NULL, NULL, &error),
              &error);
    assert_relative(row, "T", T);
    assert_relative(row, "P", P);
}

START_TEST(critical_points_agree) {
    check_rows("../peers/thermopack_critical", check_critical, 5);
}
END_TEST

static void check_lnphi(const fugax_fluid *fluid, const table *row) {
    const char *const columns[][2] = {
        {"x0", "lnphi0"}, {"x1", "lnphi1"}, {"x2", "lnphi2"}, {"x3", "lnphi3"}};
    batch cell = batch_at(fluid, 1, table_number(row, "P"), table_number(row, "T"));
    for (size_t i = 0; i < COUNT(columns); i++) {
        cell.n[i] = table_number(row, columns[i][0]);
    }
    results *all = evaluate(fluid, &cell, "lnphi", FUGAX_PHASE_LIQUID);
    for (size_t i = 0; i < COUNT(columns); i++) {
        assert_column(row, columns[i][1], entries(all, "lnphi", 0)[i], 1e-9);
    }
    results_free(all);
    batch_free(&cell);
}

START_TEST(huron_vidal_with_twu_agrees) {
    check_rows("../peers/thermopack_lnphi", check_lnphi, 24);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, huron_vidal_with_twu_agrees);
    tcase_add_test(tests, flashes_agree);
    tcase_add_test(tests, saturation_pressures_agree);
    tcase_add_test(tests, critical_points_agree);
}
