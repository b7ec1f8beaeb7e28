/* Gas in brine against measurements. Each test prints its errors. */
#include "support/batch.h"

#include <math.h>
#include <string.h>

/* Built-in species with nothing tuned, which is what most users run. */
static fugax_fluid *make_fluid(const char *model, const table *row) {
    if (strcmp(model, "huron-vidal") == 0) {
        const fugax_fluid_options options = {.size = sizeof options, .isa = test_isa()};
        fugax_fluid *fluid = NULL;
        fugax_error error;
        assert_ok(fugax_fluid_load(TEST_DATA "/../../examples/fluids/wet_gas.json", &options,
                                   &fluid, &error),
                  &error);
        return fluid;
    }
    return create_fluid(
        &(fugax_fluid_arrays){.size = sizeof(fugax_fluid_arrays),
                              .eos = "SW",
                              .components = 2,
                              .names = (const char *const[]){"H2O", table_text(row, "gas")},
                              .salinity = table_number(row, "NaCl_molality"),
                              .aqueous_co2 = model});
}

static double predict(const char *model, const table *row) {
    fugax_fluid *fluid = make_fluid(model, row);
    const int gas = fugax_fluid_find(fluid, table_text(row, "gas"));
    batch cell = batch_at(fluid, 1, 1e5 * table_number(row, "P_bar"), table_number(row, "T_K"));
    for (int i = 0; i < (int)cell.components; i++) {
        cell.n[i] = i == 0 ? 0.7 : i == gas ? 0.3 : 0;
    }
    results *all = flash_into(3, fluid, &cell, "phases aqueous.x liquid.x vapor.x vapor.fraction");
    assert_that(*all->status <= FUGAX_STATUS_EXTRAPOLATED && value(all, "phases", 0) == 2,
                "%s: status %d or no split at %s", table_text(row, "gas"), *all->status,
                describe_cell(&cell, 0));
    const double predicted =
        strcmp(table_text(row, "quantity"), "x_gas") == 0
            ? entries(all, "aqueous.x", 0)[gas]
            : value(all, value(all, "vapor.fraction", 0) > 0 ? "vapor.x" : "liquid.x", 0);
    results_free(all);
    batch_free(&cell);
    fugax_fluid_free(fluid);
    return predicted;
}

/* The mean errors that docs/accuracy.md states, each rounded up. */
static const struct {
    const char *gas, *quantity, *model;
    double molality[2], percent;
} groups[] = {
    {"CH4", "x_gas", "soreide-whitson", {0, 1}, 3.6},
    {"CH4", "y_H2O", "soreide-whitson", {0, 0}, 9.1},
    {"C2H6", "x_gas", "soreide-whitson", {0, 0}, 3.6},
    {"N2", "x_gas", "soreide-whitson", {0, 4}, 5.3},
    {"H2S", "x_gas", "soreide-whitson", {0, 0}, 4.1},
    {"H2", "x_gas", "soreide-whitson", {0, 4}, 4.7},
    {"CO2", "x_gas", "soreide-whitson", {0, 3.1}, 8.2},
    {"CO2", "x_gas", "soreide-whitson", {5, 5}, 43.5},
    {"CO2", "x_gas", "chabab2019", {0, 3.1}, 5.3},
    {"CO2", "x_gas", "chabab2019", {5, 5}, 3.3},
    {"CO2", "y_H2O", "soreide-whitson", {0, 0}, 9.2},
    {"CO2", "x_gas", "huron-vidal", {0, 0}, 4},
    {"CH4", "x_gas", "huron-vidal", {0, 0}, 3.7},
    {"CO2", "y_H2O", "huron-vidal", {0, 0}, 10.3},
    {"CH4", "y_H2O", "huron-vidal", {0, 0}, 7.8},
};

START_TEST(gas_and_water_dissolve_in_each_other) {
    double sum = 0;
    double worst = 0;
    int count = 0;
    for (table row = table_open("gas_solubility"); table_next(&row);) {
        const double molality = table_number(&row, "NaCl_molality");
        if (strcmp(table_text(&row, "gas"), groups[_i].gas) == 0 &&
            strcmp(table_text(&row, "quantity"), groups[_i].quantity) == 0 &&
            molality >= groups[_i].molality[0] && molality <= groups[_i].molality[1]) {
            const double ratio = predict(groups[_i].model, &row) / table_number(&row, "measured");
            sum += 100 * fabs(ratio - 1);
            worst = fmax(worst, 100 * fabs(ratio - 1));
            count++;
        }
    }
    ck_assert_int_ge(count, 5);
    printf("%s of %s, %g-%g molal, %s: %d points, mean error %.2f %%, worst %.0f %%\n",
           groups[_i].quantity, groups[_i].gas, groups[_i].molality[0], groups[_i].molality[1],
           groups[_i].model, count, sum / count, worst);
    fflush(stdout);
    ck_assert_double_le(sum / count, groups[_i].percent);
}
END_TEST

enum { STEPS = 1600 };

/* Brine of a row's salinity with ever more CO2. */
static batch carbonated_brines(const fugax_fluid *fluid, const table *row) {
    const double w = table_number(row, "NaCl_mass_percent");
    const double salt = w / 58.44277 / (w / 58.44277 + (100 - w) / 18.01528);
    const batch cells =
        batch_at(fluid, STEPS, 1e6 * table_number(row, "P_MPa"), table_number(row, "t_C") + 273.15);
    for (size_t c = 0; c < STEPS; c++) {
        const double x = 0.0005 * (double)(c + 1);
        memcpy(amounts(&cells, c), (double[]){(1 - x) * (1 - salt), x, (1 - x) * salt},
               3 * sizeof x);
    }
    return cells;
}

/* The first cell whose tangent plane passes above another: the solubility if both phases had to
 * keep the brine's salinity. STEPS if there is none. */
static size_t first_unstable_at_fixed_salinity(const fugax_fluid *fluid, const batch *cells) {
    results *all = evaluate(fluid, cells, "lnf", FUGAX_PHASE_STABLE);
    const double *lnf = entries(all, "lnf", 0);
    size_t c = 0;
    for (double least = 0; c < STEPS && least > -1e-12; c += least > -1e-12) {
        for (size_t other = c; other < STEPS; other += 4) {
            double tpd = 0;
            for (size_t i = 0; i < 3; i++) {
                const double x = cells->n[3 * other + i];
                tpd += x > 0 ? x * (lnf[3 * other + i] - lnf[3 * c + i]) : 0;
            }
            least = tpd < least ? tpd : least;
        }
    }
    results_free(all);
    return c;
}

static size_t first_unstable(const fugax_fluid *fluid, const batch *cells) {
    results *all = compute(FUGAX_TASK_STABILITY, fluid, cells, "stable", NULL);
    size_t c = 0;
    while (c < cells->cells && value(all, "stable", c) == 1) {
        c++;
    }
    assert_that(c == cells->cells || all->status[c] < FUGAX_STATUS_NONE, "status %d at %s",
                all->status[c], describe_cell(cells, c));
    results_free(all);
    return c < cells->cells ? c : STEPS;
}

/* The model is loose: only at 350 C and 20 % of salt, and with equal salinity in both phases, is it
 * known to be within 20.5 %. Free to share out the salt, brine splits no later. */
START_TEST(bowers_helgeson) {
    fugax_fluid *fluid = load_fluid("bh_brine");
    int checked = 0;
    for (table row = table_open("hot_co2_solubility"); table_next(&row);) {
        batch cells = carbonated_brines(fluid, &row);
        const batch dilute = batch_part(&cells, 0, STEPS / 4);
        const size_t first[2] = {first_unstable_at_fixed_salinity(fluid, &cells),
                                 first_unstable(fluid, &dilute)};
        double ratio[2];
        for (size_t k = 0; k < 2; k++) {
            ratio[k] =
                first[k] < STEPS ? amounts(&cells, first[k])[1] / table_number(&row, "x_CO2") : NAN;
        }
        printf("%s C, %s MPa, %s %% of salt: %.2f of the measured CO2; %.2f at fixed salinity\n",
               table_text(&row, "t_C"), table_text(&row, "P_MPa"),
               table_text(&row, "NaCl_mass_percent"), ratio[1], ratio[0]);
        assert_that(first[1] <= first[0] || first[0] >= dilute.cells, "a split is missed at %s",
                    describe_cell(&cells, first[0]));
        if (table_number(&row, "t_C") == 350 && table_number(&row, "NaCl_mass_percent") == 20) {
            assert_near(100 * ratio[0], 100, 20.5, "percent at %s MPa", table_text(&row, "P_MPa"));
            checked++;
        }
        batch_free(&cells);
    }
    ck_assert_int_eq(checked, 8);
    fugax_fluid_free(fluid);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, gas_and_water_dissolve_in_each_other, 0, COUNT(groups));
    tcase_add_test(tests, bowers_helgeson);
}
