/* What the flash reports of its phases: labels, properties, and their total derivatives. */
#include "support/batch.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char *const phases[] = {"liquid", "vapor", "aqueous"};

static const double *of_label(const results *all, size_t phase, const char *quantity, size_t cell) {
    assert_that(phase < COUNT(phases), "no phase %zu", phase);
    char name[FUGAX_NAME_SIZE];
    snprintf(name, sizeof name, "%s.%s", phases[phase], quantity);
    return entries(all, name, cell);
}

static const struct {
    const char *fluid;
    region where;
    size_t phases;
} examples[] = {
    {"mix_pr78", {{2e6, 6e7}, {320, 450}, 0.5}, 2},
    {"mix_vdw", {{1e6, 4e7}, {320, 450}, 0.5}, 2},
    {"every_rule", {{2e6, 4e7}, {300, 450}, 0.5}, 2},
    {"gas_brine", {{3e6, 5e7}, {320, 420}, 0.5}, 3},
    {"oil_brine", {{1e7, 5e7}, {320, 420}, 0.5}, 3},
    {"bh_brine", {{5e7, 2e8}, {630, 800}, 0.4}, 2},
};

enum { CELLS = 12, STENCIL = 4 };

/* Cell c, moved along one of P, T, n_0, ... by the steps of a fourth-order difference. */
static double place_stencil(const batch *moved, const batch *cells, size_t c, size_t variable) {
    const double steps[STENCIL] = {-2, -1, 1, 2};
    double h = 0;
    for (size_t s = 0; s < STENCIL; s++) {
        copy_cell(moved, s, cells, c);
        double *x = variable == 0   ? &moved->P[s]
                    : variable == 1 ? &moved->T[s]
                                    : &amounts(moved, s)[variable - 2];
        h = *x * (variable == 1 ? 1e-4 : 5e-4);
        *x += steps[s] * h;
    }
    return h;
}

static void compare_derivatives(const results *all, size_t c, const results *near, size_t variable,
                                double h, size_t size) {
    for (size_t k = 0; k < all->count; k++) {
        const char *name = all->names[k];
        if (!strchr(name, '.') || strchr(name, '_')) {
            continue;
        }
        char derivative[FUGAX_NAME_SIZE + 2];
        snprintf(derivative, sizeof derivative, "%s_%c", name, "PTn"[variable < 2 ? variable : 2]);
        const double *got = entries(all, derivative, c);
        const double scale = largest(entries_at(all, k, c), all->info[k].entries);
        for (size_t e = 0; e < all->info[k].entries; e++) {
            const double change = (8 * (entries_at(near, k, 2)[e] - entries_at(near, k, 1)[e]) -
                                   (entries_at(near, k, 3)[e] - entries_at(near, k, 0)[e])) /
                                  12;
            assert_near(h * got[variable < 2 ? e : e * size + variable - 2], change,
                        1e-6 * fabs(change) + 1e-10 * scale, "%s[%zu], variable %zu, cell %zu",
                        derivative, e, variable, c);
        }
    }
}

START_TEST(derivatives_match_differences) {
    fugax_fluid *fluid = load_fluid(examples[_i].fluid);
    batch cells = batch_draw(fluid, CELLS, examples[_i].where, 41);
    batch moved = batch_at(fluid, STENCIL, 0, 0);
    for (size_t e = 0; e < CELLS * cells.components; e++) {
        cells.n[e] *= 37;
    }
    results *all = flash(fluid, &cells, ALL_OUTPUTS);
    size_t splits = 0;
    for (size_t c = 0; c < CELLS; c++) {
        for (size_t variable = 0; variable < 2 + cells.components; variable++) {
            const double h = place_stencil(&moved, &cells, c, variable);
            results *near = flash(fluid, &moved, ALL_OUTPUTS);
            compare_derivatives(all, c, near, variable, h, cells.components);
            results_free(near);
        }
        splits += value(all, "phases", c) == 2;
    }
    ck_assert_uint_gt(splits, 2);
    results_free(all);
    batch_free(&moved);
    batch_free(&cells);
    fugax_fluid_free(fluid);
}
END_TEST

/* The derivatives by an absent component are the limit of those by a trace. */
START_TEST(derivatives_by_an_absent_component) {
    fugax_fluid *fluid = load_fluid(examples[_i].fluid);
    batch cells = batch_at(fluid, 2, 1.5 * examples[_i].where.P[0], examples[_i].where.T[0]);
    amounts(&cells, 0)[cells.components - 1] = 0;
    amounts(&cells, 1)[cells.components - 1] = 1e-13;
    results *all = flash(fluid, &cells, ALL_OUTPUTS);
    for (size_t k = 0; k < all->count; k++) {
        const size_t count = strchr(all->names[k], '.') ? all->info[k].entries : 0;
        for (size_t e = 0; e < count; e++) {
            assert_near(entries_at(all, k, 0)[e], entries_at(all, k, 1)[e],
                        1e-7 * largest(entries_at(all, k, 1), count) + 1e-20, "%s[%zu]",
                        all->names[k], e);
        }
    }
    results_free(all);
    batch_free(&cells);
    fugax_fluid_free(fluid);
}
END_TEST

START_TEST(properties_are_those_of_each_phase_alone) {
    fugax_fluid *fluid = load_fluid(examples[_i].fluid);
    batch cells = batch_draw(fluid, 50, examples[_i].where, 42);
    batch phase = batch_at(fluid, 1, 0, 0);
    results *all = flash(fluid, &cells, ALL_OUTPUTS);
    for (size_t c = 0; c < cells.cells; c++) {
        double volumes[3] = {0};
        for (size_t p = 0; p < examples[_i].phases; p++) {
            if (*of_label(all, p, "fraction", c) == 0) {
                continue;
            }
            copy_cell(&phase, 0, &cells, c);
            memcpy(phase.n, of_label(all, p, "x", c), cells.components * sizeof *phase.n);
            results *alone = evaluate(fluid, &phase, "Z density H V",
                                      p == 2 ? FUGAX_PHASE_AQUEOUS : FUGAX_PHASE_STABLE);
            assert_near(*of_label(all, p, "Z", c) / value(alone, "Z", 0), 1, 1e-11, "Z");
            assert_near(*of_label(all, p, "density", c) / value(alone, "density", 0), 1, 1e-11,
                        "density");
            assert_near(*of_label(all, p, "h", c), value(alone, "H", 0), 1e-6, "h");
            volumes[p] = *of_label(all, p, "fraction", c) * value(alone, "V", 0);
            results_free(alone);
        }
        for (size_t p = 0; p < examples[_i].phases; p++) {
            assert_near(*of_label(all, p, "saturation", c),
                        volumes[p] / (volumes[0] + volumes[1] + volumes[2]), 1e-11, "saturation");
        }
    }
    results_free(all);
    batch_free(&phase);
    batch_free(&cells);
    fugax_fluid_free(fluid);
}
END_TEST

/* In the units of Lohrenz, Bray and Clark: K, g/mol and atm. */
static double viscosity_scale(double Tc, double M, double Pc) {
    return pow(Tc, 1.0 / 6) / sqrt(1e3 * M) / pow(Pc / 101325, 2.0 / 3);
}

static double lohrenz_bray_clark(const fugax_fluid *fluid, const double *a, double T, double v,
                                 const double *x) {
    const double *Tc = fugax_fluid_values(fluid, "Tc");
    const double *Pc = fugax_fluid_values(fluid, "Pc");
    const double *M = fugax_fluid_values(fluid, "molar_mass");
    struct {
        double Tc, M, Pc, Vc, dilute, weight;
    } sum = {0};
    for (size_t i = 0; i < fugax_fluid_components(fluid); i++) {
        const double Tr = T / Tc[i];
        const double reduced =
            Tr <= 1.5 ? 34e-5 * pow(Tr, 0.94) : 17.78e-5 * pow(4.58 * Tr - 1.67, 0.625);
        sum.dilute += x[i] * sqrt(M[i]) * reduced / viscosity_scale(Tc[i], M[i], Pc[i]);
        sum.weight += x[i] * sqrt(M[i]);
        sum.Tc += x[i] * Tc[i];
        sum.M += x[i] * M[i];
        sum.Pc += x[i] * Pc[i];
        sum.Vc += x[i] * fugax_fluid_values(fluid, "Vc")[i];
    }
    const double r = sum.Vc / v;
    const double dense = pow(a[0] + r * (a[1] + r * (a[2] + r * (a[3] + r * a[4]))), 4) - 1e-4;
    return 1e-3 * (sum.dilute / sum.weight + dense / viscosity_scale(sum.Tc, sum.M, sum.Pc));
}

START_TEST(viscosity) {
    static const double coefficients[2][5] = {{0.1023, 0.023364, 0.058533, -0.040758, 0.0093324},
                                              {0.11, 0.02, 0.06, -0.04, 0.01}};
    const fugax_fluid_arrays arrays = {.size = sizeof arrays,
                                       .eos = "PR78",
                                       .components = 4,
                                       .names = (const char *const[]){"N2", "C1", "CO2", "nC10"},
                                       .shift = (const double[]){-0.15, -0.15, -0.06, 0.08},
                                       .lbc = _i ? coefficients[1] : NULL};
    fugax_fluid *fluid = create_fluid(&arrays);
    batch cells = batch_draw(fluid, 100, (region){{1e5, 8e7}, {270, 600}, 2}, 43);
    results *all = flash(fluid, &cells, ALL_OUTPUTS);
    for (size_t k = 0; k < 2 * cells.cells; k++) {
        const size_t c = k / 2;
        const double v =
            *of_label(all, k % 2, "Z", c) * FUGAX_GAS_CONSTANT * cells.T[c] / cells.P[c];
        const double expected = lohrenz_bray_clark(fluid, coefficients[_i], cells.T[c], v,
                                                   of_label(all, k % 2, "x", c));
        assert_near(*of_label(all, k % 2, "viscosity", c), expected, 1e-10 * expected, "%s at %s",
                    phases[k % 2], describe_cell(&cells, c));
    }
    results_free(all);
    batch_free(&cells);
    fugax_fluid_free(fluid);
}
END_TEST

START_TEST(a_lone_phase_is_labelled_by_li_temperature) {
    fugax_fluid *fluid = load_fluid(_i ? "spe5" : "mix_pr78");
    batch cells = batch_draw(fluid, 100, (region){{9e7, 1e8}, {0, 0}, 1}, 44);
    for (size_t c = 0; c < cells.cells; c++) {
        double volume = 0;
        for (size_t i = 0; i < cells.components; i++) {
            const double share = amounts(&cells, c)[i] * fugax_fluid_values(fluid, "Vc")[i];
            volume += share;
            cells.T[c] += share * fugax_fluid_values(fluid, "Tc")[i];
        }
        cells.T[c] *= (c % 2 ? 1 + 1e-9 : 1 - 1e-9) / volume;
    }
    results *all = flash(fluid, &cells, "vapor.fraction");
    for (size_t c = 0; c < cells.cells; c++) {
        assert_near(value(all, "vapor.fraction", c), c % 2 == 1, 0, "at %s",
                    describe_cell(&cells, c));
    }
    results_free(all);
    batch_free(&cells);
    fugax_fluid_free(fluid);
}
END_TEST

/* On an isotherm the vapour is always the phase richer in the light component, even once it has
 * the higher mass density (CO2) or the smaller molar volume (methane over a heavy oil). */
START_TEST(labels_hold_along_an_isotherm) {
    static const struct {
        const char *fluid;
        double T, top_P, light_amount;
    } paths[] = {{"maljamar_co2", 330, 8e7, 4}, {"spe5", 345, 4e7, 3}, {"y8", 293, 2.2e7, 0.8097}};
    fugax_fluid *fluid = load_fluid(paths[_i].fluid);
    batch cells = batch_at(fluid, 500, 0, paths[_i].T);
    for (size_t c = 0; c < cells.cells; c++) {
        cells.P[c] = paths[_i].top_P * (double)(c + 1) / (double)cells.cells;
        *amounts(&cells, c) = paths[_i].light_amount;
    }
    results *all = flash(fluid, &cells,
                         "phases liquid.x vapor.x liquid.density vapor.density liquid.Z vapor.Z");
    size_t splits = 0;
    size_t inverted = 0;
    for (size_t c = 0; c < cells.cells; c++) {
        if (value(all, "phases", c) == 2) {
            assert_that(value(all, "vapor.x", c) > value(all, "liquid.x", c), "labels flip at %s",
                        describe_cell(&cells, c));
            splits++;
            inverted += _i == 0 ? value(all, "vapor.density", c) > value(all, "liquid.density", c)
                                : value(all, "vapor.Z", c) < value(all, "liquid.Z", c);
        }
    }
    ck_assert(splits > 300 && (inverted > 0 || _i == 2));
    results_free(all);
    batch_free(&cells);
    fugax_fluid_free(fluid);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, derivatives_match_differences, 0, COUNT(examples));
    tcase_add_loop_test(tests, derivatives_by_an_absent_component, 0, COUNT(examples));
    tcase_add_loop_test(tests, properties_are_those_of_each_phase_alone, 0, COUNT(examples));
    tcase_add_loop_test(tests, viscosity, 0, 2);
    tcase_add_loop_test(tests, a_lone_phase_is_labelled_by_li_temperature, 0, 2);
    tcase_add_loop_test(tests, labels_hold_along_an_isotherm, 0, 3);
}
