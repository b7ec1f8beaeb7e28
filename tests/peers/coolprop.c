/* The cubic equations against the reference equations in CoolProp 8.1, whose values
 * record_coolprop.py wrote down. Each test prints its errors, which docs/accuracy.md states. */
#include "support/batch.h"

#include <math.h>
#include <string.h>

typedef struct errors {
    int count;
    double sum, lowest, highest; /* in percent */
} errors;

static void add(errors *all, double got, double wanted) {
    const double error = 100 * (got / wanted - 1);
    assert_that(isfinite(error), "%g in place of %g", got, wanted);
    all->lowest = all->count ? fmin(all->lowest, error) : error;
    all->highest = all->count ? fmax(all->highest, error) : error;
    all->sum += fabs(error);
    all->count++;
}

static void conclude(const errors *all, const char *what, double most_mean) {
    printf("  %s: %d points, mean error %.2f %%, from %+.1f to %+.1f %%\n", what, all->count,
           all->sum / all->count, all->lowest, all->highest);
    fflush(stdout);
    assert_near(all->sum / all->count, 0, most_mean, "the mean error of %s", what);
}

/* Mathias-Copeman has no built-in sets, so it takes those of a test fluid. */
static fugax_fluid *fluid_with(const char *species, const char *eos, const char *alpha) {
    if (alpha && strcmp(alpha, "mathias-copeman") == 0) {
        return load_fluid("srk_mc_hv_methanol");
    }
    return create_fluid(&(fugax_fluid_arrays){.size = sizeof(fugax_fluid_arrays),
                                              .eos = eos,
                                              .components = 1,
                                              .names = &species,
                                              .alpha = &(fugax_alpha){alpha, {NAN, NAN, NAN}}});
}

static batch pure_cell(const fugax_fluid *fluid, const table *row) {
    const batch cell = batch_at(fluid, 1, table_number(row, "P"), table_number(row, "T"));
    for (int i = 0; i < (int)cell.components; i++) {
        cell.n[i] = i == fugax_fluid_find(fluid, table_text(row, "species"));
    }
    return cell;
}

/* The mean errors, rounded up, of two quantities. A NULL species stands for all. */
typedef struct claim {
    const char *species, *eos, *alpha;
    double percent[2];
} claim;

static int is_about(const claim *test, const table *row) {
    return !test->species || strcmp(test->species, table_text(row, "species")) == 0;
}

static void announce(const claim *test) {
    printf("%s, %s, %s alpha\n", test->species ? test->species : "all species", test->eos,
           test->alpha ? test->alpha : "Soave's");
}

static const claim boiling[] = {
    {NULL, "PR78", NULL, {1.7, 6.9}},
    {NULL, "PR78", "twu", {0.7, 3.3}},
    {NULL, "SRK", NULL, {2, 14.5}},
    {NULL, "SRK", "twu", {0.9, 5.7}},
    {"CO2", "PR78", NULL, {0.6, 3.5}},
    {"CO2", "PR78", "twu", {0.5, 3}},
    {"CO2", "SRK", NULL, {0.6, 13}},
    {"CO2", "SRK", "twu", {0.5, 4.4}},
    {"CO2", "SRK", "mathias-copeman", {0.2, 12.8}},
    {"C1", "PR78", NULL, {0.8, 8.3}},
    {"C1", "PR78", "twu", {0.4, 2.8}},
    {"C1", "SRK", NULL, {2.2, 5}},
    {"C1", "SRK", "twu", {0.4, 5.1}},
    {"C1", "SRK", "mathias-copeman", {0.7, 4.6}},
    {"H2O", "PR78", NULL, {3.3, 24.2}},
    {"H2O", "PR78", "twu", {0.4, 7.9}},
    {"H2O", "SRK", NULL, {5.7, 40.3}},
    {"H2O", "SRK", "twu", {0.5, 11}},
    {"H2O", "SRK", "mathias-copeman", {0.5, 40.1}},
    {"MeOH", "PR78", NULL, {7.4, 21.3}},
    {"MeOH", "PR78", "twu", {0.9, 6.6}},
    {"MeOH", "SRK", NULL, {10, 37}},
    {"MeOH", "SRK", "twu", {1.8, 9.8}},
    {"MeOH", "SRK", "mathias-copeman", {1.4, 36.6}},
};

START_TEST(vapour_pressure_and_liquid_volume) {
    const claim *test = &boiling[_i];
    errors found[2] = {{0}};
    for (table row = table_open("../peers/coolprop_saturation"); table_next(&row);) {
        if (!is_about(test, &row)) {
            continue;
        }
        fugax_fluid *fluid = fluid_with(table_text(&row, "species"), test->eos, test->alpha);
        batch cell = pure_cell(fluid, &row);
        const fugax_input inputs[] = {fugax_in("T", cell.T, FUGAX_BY_CELL),
                                      fugax_in("n", cell.n, FUGAX_BY_CELL)};
        const fugax_output output = fugax_out("P", cell.P, FUGAX_BY_CELL);
        fugax_error error;
        assert_ok(fugax_saturation(fluid, 1, inputs, 2, &output, 1, NULL, NULL, &error), &error);
        results *liquid = evaluate(fluid, &cell, "V", FUGAX_PHASE_LIQUID);
        add(&found[0], *cell.P, table_number(&row, "P"));
        add(&found[1], value(liquid, "V", 0), table_number(&row, "liquid_volume"));
        results_free(liquid);
        batch_free(&cell);
        fugax_fluid_free(fluid);
    }
    announce(test);
    conclude(&found[0], "vapour pressure", test->percent[0]);
    conclude(&found[1], "liquid volume", test->percent[1]);
}
END_TEST

static const claim buried[] = {
    {"CO2", "PR78", NULL, {2.8, 4.9}},  {"CO2", "PR78", "twu", {3, 5.7}},
    {"CO2", "SRK", NULL, {6.8, 9}},     {"C1", "PR78", NULL, {2.6, 3.4}},
    {"C1", "PR78", "twu", {1.2, 2.1}},  {"C1", "SRK", NULL, {1.9, 2.1}},
    {"H2O", "PR78", NULL, {16.5, 0.2}}, {"H2O", "PR78", "twu", {9.5, 0.2}},
    {"H2O", "SRK", NULL, {25.8, 0.2}},  {"H2O", "SW", NULL, {0.1, 0.2}},
};

START_TEST(density_and_viscosity_in_a_reservoir) {
    const claim *test = &buried[_i];
    const char *const names[] = {"density", "viscosity"};
    fugax_fluid *fluid = fluid_with(test->species, test->eos, test->alpha);
    errors found[2] = {{0}};
    for (table row = table_open("../peers/coolprop_states"); table_next(&row);) {
        if (!is_about(test, &row)) {
            continue;
        }
        batch cell = pure_cell(fluid, &row);
        results *all = evaluate(fluid, &cell, "density viscosity",
                                strcmp(test->eos, "SW") ? FUGAX_PHASE_STABLE : FUGAX_PHASE_AQUEOUS);
        for (size_t k = 0; k < 2; k++) {
            add(&found[k], value(all, names[k], 0), table_number(&row, names[k]));
        }
        results_free(all);
        batch_free(&cell);
    }
    announce(test);
    for (size_t k = 0; k < 2; k++) {
        conclude(&found[k], names[k], test->percent[k]);
    }
    fugax_fluid_free(fluid);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, vapour_pressure_and_liquid_volume, 0, COUNT(boiling));
    tcase_add_loop_test(tests, density_and_viscosity_in_a_reservoir, 0, COUNT(buried));
}
