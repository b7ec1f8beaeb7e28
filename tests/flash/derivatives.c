/* The total derivatives of every output of the flash, for every given pair and count of phases. */
#include "support/batch.h"

#include <math.h>
#include <string.h>

static const char *const PAIRS[] = {"PT", "PH", "PS", "VT", "UV"};

typedef struct example {
    const char *fluid;
    size_t max_phases, phases;
    region where;
} example;

/* With a spread of 0 there are more phases than components, which P and T cannot give. */
static const example examples[] = {
    {"mix_pr78", 2, 1, {{4e7, 6e7}, {320, 450}, 0.5}},
    {"mix_pr78", 2, 2, {{2e6, 2e7}, {320, 450}, 0.5}},
    {"mix_vdw", 2, 2, {{1e6, 2e7}, {320, 450}, 0.5}},
    {"every_rule", 2, 2, {{2e6, 2e7}, {300, 450}, 0.5}},
    {"pr_alphas", 2, 2, {{2e6, 2e7}, {320, 450}, 0.5}},
    {"srk_twu_hv", 2, 2, {{2e6, 4e7}, {320, 450}, 0.5}},
    {"storage", 2, 1, {{2e7, 5e7}, {320, 420}, 1}},
    {"gas_brine", 2, 2, {{3e6, 5e7}, {320, 420}, 0.5}},
    {"oil_brine", 2, 2, {{2e7, 5e7}, {320, 420}, 0.5}},
    {"oil_brine", 3, 3, {{5e5, 3e6}, {320, 420}, 0.5}},
    {"bh_brine", 2, 2, {{5e7, 2e8}, {630, 800}, 0.4}},
    {"gas_oil_water", 4, 3, {{1e6, 1e7}, {330, 450}, 0.5}},
    {"nwe", 3, 3, {{7e6, 8.5e6}, {297, 303}, 0.3}},
    {"nwe_water", 4, 4, {{6.8e6, 8.2e6}, {297, 303}, 1.5}},
    {"sw_nwe_brine", 4, 4, {{6.8e6, 8.2e6}, {297, 303}, 0.3}},
    {"co2", 2, 2, {{1e6, 6e6}, {230, 330}, 0}},
    {"pentane_water", 3, 3, {{2e5, 2e6}, {330, 460}, 0}},
};

enum { DRAWN = 400, CHECKED = 2, STENCIL = 4, FIRST_AMOUNT = 3 };
static const double MOLES = 37;

/* The two given variables, the salinity, and then the amounts. */
static double *variable_of(const batch *cells, size_t c, size_t variable) {
    return variable == 0   ? &cells->P[c]
           : variable == 1 ? &cells->T[c]
           : variable == 2 ? cells->salinity ? &cells->salinity[c] : NULL
                           : &amounts(cells, c)[variable - FIRST_AMOUNT];
}

static double step_of(const batch *cells, size_t c, size_t variable) {
    const double nR = MOLES * FUGAX_GAS_CONSTANT;
    return variable != 1            ? 2e-4 * *variable_of(cells, c, variable)
           : *cells->thermal == 'T' ? 4e-5 * cells->T[c]
           : *cells->thermal == 'S' ? 2e-4 * nR
                                    : 2e-4 * nR * 300;
}

/* Cell c, moved along each variable by the steps of a difference of fourth order. */
static batch stencil_around(const batch *cells, size_t c) {
    const double steps[STENCIL] = {-2, -1, 1, 2};
    const batch room = batch_part(cells, 0, STENCIL * (FIRST_AMOUNT + cells->components));
    const batch moved = batch_copy(&room);
    for (size_t k = 0; k < moved.cells; k++) {
        copy_cell(&moved, k, cells, c);
        double *x = variable_of(&moved, k, k / STENCIL);
        if (x) {
            *x += steps[k % STENCIL] * step_of(cells, c, k / STENCIL);
        }
    }
    return moved;
}

/* Whether each phase is either well present in all cells, or absent from all. */
static int keeps_its_phases(const results *near, size_t cells) {
    for (size_t k = 0; k < near->count; k++) {
        const char *dot = strchr(near->names[k], '.');
        for (size_t c = 0; dot && strcmp(dot, ".fraction") == 0 && c < cells; c++) {
            const double fraction = *entries_at(near, k, c);
            if (*entries_at(near, k, 0) > 0 ? fraction < 0.02 : fraction != 0) {
                return 0;
            }
        }
    }
    return 1;
}

/* Energies and entropies have an arbitrary zero, so their own size is no measure of round-off. */
static double least_size(const char *name) {
    const char *quantity = strchr(name, '.') ? strchr(name, '.') + 1 : name;
    const double moles = quantity == name ? MOLES : 1;
    return quantity[1]                 ? 0
           : strchr("HUhu", *quantity) ? moles * FUGAX_GAS_CONSTANT * 300
           : strchr("Ss", *quantity)   ? moles * FUGAX_GAS_CONSTANT
                                       : 0;
}

/* Returns how many outputs have derivatives. */
static size_t compare(const batch *cell, const results *all, const results *near, size_t variable) {
    const char *by = variable == 0   ? cell->given
                     : variable == 1 ? cell->thermal
                     : variable == 2 ? "m"
                                     : "n";
    const double h = step_of(cell, 0, variable);
    size_t compared = 0;
    for (size_t k = 0; k < near->count; k++) {
        char derivative[FUGAX_NAME_SIZE + 2];
        snprintf(derivative, sizeof derivative, "%s_%s", near->names[k], by);
        if (!has_output(all, derivative)) {
            continue;
        }
        const double *got = entries(all, derivative, 0);
        const size_t count = near->info[k].entries;
        const double *f = entries_at(near, k, STENCIL * variable);
        const double size = fmax(largest(f, count), least_size(near->names[k]));
        for (size_t e = 0; e < count; e++) {
            const double inner = f[2 * count + e] - f[count + e];
            const double outer = f[3 * count + e] - f[e];
            const double change = (8 * inner - outer) / 12;
            const double truncation = 0.01 * fabs(change - inner / 2);
            assert_near(h * got[*by == 'n' ? e * cell->components + variable - FIRST_AMOUNT : e],
                        change, 1e-6 * fabs(change) + truncation + 1e-10 * size,
                        "%s[%zu], variable %zu, at %s", derivative, e, variable,
                        describe_cell(cell, 0));
        }
        compared++;
    }
    return compared;
}

static batch draw_given(const fugax_fluid *fluid, const example *test, const char *pair) {
    batch drawn = batch_draw(fluid, DRAWN, test->where, 41);
    for (size_t e = 0; e < DRAWN * drawn.components; e++) {
        drawn.n[e] *= MOLES;
    }
    if (strcmp(fugax_fluid_eos(fluid), "SW") == 0) {
        batch_salt(&drawn, 0.1, 4.5, 42);
    }
    results *totals = flash_into(test->max_phases, fluid, &drawn, "P T V H S U");
    const batch cells = batch_given(pair, &drawn, totals);
    for (size_t c = 0; test->where.spread == 0 && c + 1 < DRAWN; c++) {
        cells.P[c] = (cells.P[c] + cells.P[c + 1]) / 2;
        cells.T[c] = (cells.T[c] + cells.T[c + 1]) / 2;
    }
    results_free(totals);
    batch_free(&drawn);
    return cells;
}

/* Returns 0 if the cell is not of the example's kind. */
static int check_cell(const fugax_fluid *fluid, const example *test, const batch *cells, size_t c) {
    const batch cell = batch_part(cells, c, 1);
    results *counted = flash_into(test->max_phases, fluid, &cell, "phases");
    int suits = value(counted, "phases", 0) == (double)test->phases &&
                *counted->status <= FUGAX_STATUS_EXTRAPOLATED;
    results_free(counted);
    if (!suits) {
        return 0;
    }
    batch moved = stencil_around(cells, c);
    results *all = flash_into(test->max_phases, fluid, &cell, ALL_OUTPUTS);
    results *near = flash_into(test->max_phases, fluid, &moved, ALL_OUTPUTS);
    suits = keeps_its_phases(near, moved.cells);
    for (size_t variable = 0; suits && variable < moved.cells / STENCIL; variable++) {
        assert_that(!variable_of(&cell, 0, variable) ||
                        compare(&cell, all, near, variable) >= 9 + 11 * 2,
                    "derivatives by variable %zu are missing", variable);
    }
    results_free(near);
    results_free(all);
    batch_free(&moved);
    return suits;
}

START_TEST(derivatives_match_differences) {
    const example *test = &examples[(size_t)_i / COUNT(PAIRS)];
    fugax_fluid *fluid = load_fluid(test->fluid);
    batch cells = draw_given(fluid, test, PAIRS[(size_t)_i % COUNT(PAIRS)]);
    int checked = 0;
    for (size_t c = 0; c < DRAWN && checked < CHECKED; c++) {
        checked += check_cell(fluid, test, &cells, c);
    }
    ck_assert_int_eq(checked, CHECKED);
    batch_free(&cells);
    fugax_fluid_free(fluid);
}
END_TEST

/* Fails unless two cells have the same outputs of their phases, to a share of each. */
static void assert_alike(const results *all, double share, const batch *cells) {
    for (size_t k = 0; k < all->count; k++) {
        /* An entropy's slope by a trace grows as its logarithm. */
        const int has_limit = strchr(all->names[k], '.') && !strstr(all->names[k], ".s_n");
        const size_t count = has_limit ? all->info[k].entries : 0;
        const double floor =
            strstr(all->names[k], ".fraction") || strstr(all->names[k], ".saturation")
                ? (strchr(all->names[k], '_') ? 1e-20 : share)
                : 1e-20;
        for (size_t e = 0; e < count; e++) {
            assert_near(entries_at(all, k, 0)[e], entries_at(all, k, 1)[e],
                        share * largest(entries_at(all, k, 1), count) + floor, "%s[%zu] at %s",
                        all->names[k], e, describe_cell(cells, 0));
        }
    }
}

/* The derivatives by an absent component are the limit of those by a trace. */
START_TEST(derivatives_by_an_absent_component) {
    static const struct {
        const char *fluid;
        double P, T;
        size_t absent, phases;
    } states[] = {{"mix_pr78", 3e6, 320, 4, 1},      {"mix_pr78", 3e6, 320, 0, 2},
                  {"mix_vdw", 1.5e6, 320, 1, 2},     {"every_rule", 3e6, 300, 0, 2},
                  {"gas_brine", 4.5e6, 320, 5, 2},   {"oil_brine", 1.5e7, 320, 4, 2},
                  {"bh_brine", 7.5e7, 630, 2, 1},    {"srk_twu_hv", 5e6, 350, 2, 2},
                  {"gas_oil_water", 3e6, 350, 1, 3}, {"sw_nwe_brine", 6.9e6, 299, 3, 4}};
    fugax_fluid *fluid = load_fluid(states[_i].fluid);
    batch cells = batch_at(fluid, 2, states[_i].P, states[_i].T);
    amounts(&cells, 0)[states[_i].absent] = 0;
    amounts(&cells, 1)[states[_i].absent] = 1e-13;
    results *all = flash_into(states[_i].phases < 3 ? 2 : 4, fluid, &cells, ALL_OUTPUTS);
    ck_assert_double_eq(value(all, "phases", 0), (double)states[_i].phases);
    assert_alike(all, 1e-7, &cells);
    results_free(all);
    batch_free(&cells);
    fugax_fluid_free(fluid);
}
END_TEST

/* Feeds on the tie plane of a split, with 1e-9 and 1e-8 of one of its phases. */
START_TEST(derivatives_stay_regular_as_a_phase_vanishes) {
    const char *const phases[] = {"liquid", "vapor", "aqueous"};
    fugax_fluid *fluid = load_fluid("gas_oil_water");
    batch cells = batch_at(fluid, 2, 4e6, 440);
    results *split = flash_into(3, fluid, &cells, "liquid.x vapor.x aqueous.x");
    for (size_t e = 0; e < 2 * cells.components; e++) {
        cells.n[e] = 0;
        for (int p = 0; p < 3; p++) {
            const double amount = p != _i ? 0.5 : e < cells.components ? 1e-9 : 1e-8;
            cells.n[e] += amount * of_phase(split, phases[p], "x", 0)[e % cells.components];
        }
    }
    results *all = flash_into(3, fluid, &cells, ALL_OUTPUTS);
    assert_near(*of_phase(all, phases[_i], "fraction", 0), 1e-9, 1e-11, "%s", phases[_i]);
    assert_alike(all, 1e-4, &cells);
    results_free(all);
    results_free(split);
    batch_free(&cells);
    fugax_fluid_free(fluid);
}
END_TEST

void add_tests(TCase *tests) {
    for (size_t k = 0; k < COUNT(examples); k++) {
        const size_t first = k * COUNT(PAIRS);
        tcase_add_loop_test(tests, derivatives_match_differences,
                            (int)first + (examples[k].where.spread == 0),
                            (int)(first + COUNT(PAIRS)));
    }
    tcase_add_loop_test(tests, derivatives_by_an_absent_component, 0, 10);
    tcase_add_loop_test(tests, derivatives_stay_regular_as_a_phase_vanishes, 0, 3);
}
