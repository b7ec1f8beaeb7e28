/* Gas in brine against measurements. Each test prints its errors. */
#include "support/batch.h"

#include <math.h>
#include <string.h>

/* The constants that Soreide and Whitson fitted with, and Chabab for hydrogen. */
static const struct gas {
    const char *name;
    double Tc, Pc, omega;
} gases[] = {{"CO2", 304.2, 73.8e5, 0.2273},  {"H2S", 373.2, 89.4e5, 0.1081},
             {"N2", 126.1, 34.0e5, 0.0403},   {"CH4", 190.6, 46.0e5, 0.0108},
             {"C2H6", 305.4, 48.8e5, 0.0998}, {"H2", 33.145, 12.964e5, -0.219}};

static double predict(const table *row, const char *aqueous_co2) {
    const struct gas *gas = gases;
    while (gas + 1 < gases + COUNT(gases) && strcmp(gas->name, table_text(row, "gas")) != 0) {
        gas++;
    }
    const fugax_fluid_arrays arrays = {.size = sizeof arrays,
                                       .eos = "SW",
                                       .components = 2,
                                       .names = (const char *const[]){"H2O", gas->name},
                                       .Tc = (const double[]){647.3, gas->Tc},
                                       .Pc = (const double[]){221.2e5, gas->Pc},
                                       .omega = (const double[]){0.3434, gas->omega},
                                       .feed = (const double[]){0.7, 0.3},
                                       .salinity = table_number(row, "NaCl_molality"),
                                       .aqueous_co2 = aqueous_co2};
    fugax_fluid *fluid = create_fluid(&arrays);
    batch cell = batch_at(fluid, 1, 1e5 * table_number(row, "P_bar"), table_number(row, "T_K"));
    results *all = flash(fluid, &cell, "phases aqueous.x liquid.x vapor.x vapor.fraction");
    assert_that(*all->status == FUGAX_STATUS_OK && value(all, "phases", 0) == 2,
                "%s: status %d or no split at %s", gas->name, *all->status,
                describe_cell(&cell, 0));
    const double predicted =
        strcmp(table_text(row, "quantity"), "x_gas") == 0
            ? entries(all, "aqueous.x", 0)[1]
            : value(all, value(all, "vapor.fraction", 0) > 0 ? "vapor.x" : "liquid.x", 0);
    results_free(all);
    batch_free(&cell);
    fugax_fluid_free(fluid);
    return predicted;
}

/* The model's known mean errors, to the whole percent. */
static const struct {
    const char *gas, *quantity, *aqueous_co2;
    double molality[2], percent;
} groups[] = {
    {"CH4", "x_gas", NULL, {0, 1}, 8},           {"CH4", "y_H2O", NULL, {0, 0}, 8},
    {"C2H6", "x_gas", NULL, {0, 0}, 8},          {"N2", "x_gas", NULL, {0, 4}, 8},
    {"H2S", "x_gas", NULL, {0, 0}, 8},           {"H2", "x_gas", NULL, {0, 4}, 8},
    {"CO2", "x_gas", NULL, {0, 3.1}, 8},         {"CO2", "x_gas", NULL, {5, 5}, 44},
    {"CO2", "x_gas", "chabab2019", {0, 3.1}, 8}, {"CO2", "x_gas", "chabab2019", {5, 5}, 4},
    {"CO2", "y_H2O", NULL, {0, 0}, 11},
};

START_TEST(soreide_whitson) {
    double sum = 0;
    double worst = 0;
    int count = 0;
    for (table row = table_open("gas_solubility"); table_next(&row);) {
        const double molality = table_number(&row, "NaCl_molality");
        if (strcmp(table_text(&row, "gas"), groups[_i].gas) == 0 &&
            strcmp(table_text(&row, "quantity"), groups[_i].quantity) == 0 &&
            molality >= groups[_i].molality[0] && molality <= groups[_i].molality[1]) {
            const double ratio =
                predict(&row, groups[_i].aqueous_co2) / table_number(&row, "measured");
            sum += 100 * fabs(ratio - 1);
            worst = fmax(worst, 100 * fabs(ratio - 1));
            count++;
        }
    }
    ck_assert_int_ge(count, 8);
    printf("%s of %s, %g-%g molal, %s: %d points, mean error %.1f %%, worst %.0f %%\n",
           groups[_i].quantity, groups[_i].gas, groups[_i].molality[0], groups[_i].molality[1],
           groups[_i].aqueous_co2 ? groups[_i].aqueous_co2 : "original", count, sum / count, worst);
    ck_assert_double_le(round(sum / count), groups[_i].percent);
}
END_TEST

/* The least CO2 that a brine of this salinity holds beside a second phase, or NaN if it takes up
 * any amount. Salt leaves the brine with the gas, so it is the first split that counts. */
static double hot_solubility(const fugax_fluid *fluid, const table *row) {
    enum { STEPS = 600 };
    const double w = table_number(row, "NaCl_mass_percent");
    const double salt = w / 58.44277 / (w / 58.44277 + (100 - w) / 18.01528);
    batch cells =
        batch_at(fluid, STEPS, 1e6 * table_number(row, "P_MPa"), table_number(row, "t_C") + 273.15);
    for (size_t c = 0; c < STEPS; c++) {
        const double x = 0.0005 * (double)(c + 1);
        memcpy(amounts(&cells, c), (double[]){(1 - x) * (1 - salt), x, (1 - x) * salt},
               3 * sizeof x);
    }
    results *all = flash(fluid, &cells, "phases");
    size_t c = 0;
    while (c < STEPS && value(all, "phases", c) == 1) {
        c++;
    }
    assert_that(c == STEPS || all->status[c] < FUGAX_STATUS_NONE, "status %d at %s", all->status[c],
                describe_cell(&cells, c));
    const double solubility = c < STEPS ? amounts(&cells, c)[1] : NAN;
    results_free(all);
    batch_free(&cells);
    return solubility;
}

/* The model is loose: only at 350 C and 20 % of salt is it known to be within 20 %. */
START_TEST(bowers_helgeson) {
    fugax_fluid *fluid = load_fluid("bh_brine");
    int checked = 0;
    for (table row = table_open("hot_co2_solubility"); table_next(&row);) {
        const double ratio = hot_solubility(fluid, &row) / table_number(&row, "x_CO2");
        printf("CO2 at %s C, %s MPa, %s %% of salt: %.2f of the measured\n",
               table_text(&row, "t_C"), table_text(&row, "P_MPa"),
               table_text(&row, "NaCl_mass_percent"), ratio);
        if (table_number(&row, "t_C") == 350 && table_number(&row, "NaCl_mass_percent") == 20) {
            assert_near(ratio, 1, 0.2, "at %s MPa", table_text(&row, "P_MPa"));
            checked++;
        }
    }
    ck_assert_int_eq(checked, 8);
    fugax_fluid_free(fluid);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, soreide_whitson, 0, COUNT(groups));
    tcase_add_test(tests, bowers_helgeson);
}
