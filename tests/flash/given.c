/* Flashes at given H, S, U or V, in the cells where nesting round a flash at P and T fails. */
#include "audit.h"

#include <math.h>
#include <string.h>

static const char *const PAIRS[] = {"PH", "PS", "VT", "UV"};

/* Cells on the straight line in V, H, S and U between the two `ends`, which are given by P and T.
 */
static batch between(const subject *fluid, const batch *ends, size_t max_phases, const char *pair,
                     size_t count) {
    results *flashed = flash_into(max_phases, fluid->library, ends, "P T V H S U");
    batch given = batch_given(pair, ends, flashed);
    batch cells = batch_at(fluid->library, count, 0, 0);
    batch_name_pair(&cells, pair);
    for (size_t c = 0; c < count; c++) {
        const double share = ((double)c + 0.5) / (double)count;
        copy_cell(&cells, c, &given, 0);
        cells.P[c] += share * (given.P[1] - given.P[0]);
        cells.T[c] += share * (given.T[1] - given.T[0]);
    }
    batch_free(&given);
    results_free(flashed);
    return cells;
}

static size_t audited_splits(const subject *fluid, const batch *cells) {
    results *flashed = flash_for_audit(fluid, cells, NULL);
    const size_t splits = assert_equilibria(fluid, cells, flashed);
    results_free(flashed);
    return splits;
}

/* Two cells of the feed at one pressure. */
static batch isobar(const subject *fluid, double P, double cold, double hot) {
    const batch ends = batch_at(fluid->library, 2, P, cold);
    ends.T[1] = hot;
    return ends;
}

/* Two cells close on either side of the temperature at which the volume jumps or passes its mean.
 */
static batch across_the_jump(const subject *fluid, double P, double cold, double hot) {
    const batch ends = isobar(fluid, P, cold, hot);
    batch middle = batch_at(fluid->library, 1, P, 0);
    for (int halving = 0; halving < 40; halving++) {
        *middle.T = (ends.T[0] + ends.T[1]) / 2;
        results *flashed = flash(fluid->library, &middle, "density");
        ends.T[value(flashed, "density", 0) < 400] = *middle.T;
        results_free(flashed);
    }
    batch_free(&middle);
    return ends;
}

START_TEST(half_boiled_co2) {
    subject fluid = subject_load("co2");
    batch ends = across_the_jump(&fluid, 40e5, 270, 290);
    batch cell = between(&fluid, &ends, 2, PAIRS[_i], 1);
    const fugax_fluid_options on_isa = {.size = sizeof on_isa, .isa = test_isa()};
    fugax_fluid *built_in = NULL;
    fugax_error error;
    assert_ok(fugax_fluid_builtin("CO2", &on_isa, &built_in, &error), &error);
    results *all = flash(
        built_in, &cell,
        "P T vapor.fraction sound_speed Cp Cv joule_thomson liquid.Z vapor.Z liquid.h vapor.h");
    ck_assert_int_eq(*all->status, FUGAX_STATUS_OK);
    assert_near(value(all, "P", 0), 40e5, 1, "P");
    assert_near(value(all, "T", 0), 278.476666, 1e-6, "T");
    assert_near(value(all, "vapor.fraction", 0), 0.5, 1e-6, "vapor.fraction");
    assert_near(value(all, "sound_speed", 0), 125.32156, 1e-5, "sound_speed");
    ck_assert(value(all, "Cp", 0) == INFINITY && isfinite(value(all, "Cv", 0)));
    const double clapeyron = FUGAX_GAS_CONSTANT * pow(value(all, "T", 0), 2) / value(all, "P", 0) *
                             (value(all, "vapor.Z", 0) - value(all, "liquid.Z", 0)) /
                             (value(all, "vapor.h", 0) - value(all, "liquid.h", 0));
    assert_near(value(all, "joule_thomson", 0) / clapeyron, 1, 1e-9, "joule_thomson");
    results_free(all);
    fugax_fluid_free(built_in);
    batch_free(&cell);
    batch_free(&ends);
    subject_free(&fluid);
}
END_TEST

START_TEST(co2_boils_with_any_impurity_or_none) {
    const double impurities[] = {0, 1e-12, 1e-9, 1e-6, 1e-4, 1e-2};
    subject fluid = subject_load("co2_n2");
    for (size_t k = 0; k < 2 * COUNT(impurities); k++) {
        batch ends = k % 2 ? isobar(&fluid, 7e6, 295, 305) : isobar(&fluid, 1e6, 225, 240);
        ends.n[1] = ends.n[3] = impurities[k / 2];
        batch cells = between(&fluid, &ends, 2, PAIRS[_i], 12);
        ck_assert_uint_gt(audited_splits(&fluid, &cells), 0);
        batch_free(&cells);
        batch_free(&ends);
    }
    subject_free(&fluid);
}
END_TEST

START_TEST(the_critical_isobar) {
    const double above[] = {0, 1e-9, -1e-9, 1e-5, -1e-5};
    subject fluid = subject_load("co2");
    const component *co2 = fluid.reference->components;
    for (size_t k = 0; k < 2 * COUNT(above); k++) {
        const double reach = k % 2 ? 1e-4 : 1;
        batch ends = isobar(&fluid, co2->Pc * (1 + above[k / 2]), co2->Tc - reach, co2->Tc + reach);
        batch cells = between(&fluid, &ends, 2, PAIRS[_i], 21);
        audited_splits(&fluid, &cells);
        batch_free(&cells);
        batch_free(&ends);
    }
    subject_free(&fluid);
}
END_TEST

START_TEST(a_feed_that_would_be_under_tension_as_one_phase) {
    subject fluid = subject_load(_i / 2 ? "co2" : "pentane_water");
    batch cell = batch_at(fluid.library, 1, _i / 2 ? 6e-5 : 2e-4, _i / 2 ? 230 : 300);
    cell.n[cell.components - 1] = _i >= 2;
    cell.given = "V";
    results *stretched = evaluate(fluid.library, &cell, "P A A_T", FUGAX_PHASE_STABLE);
    ck_assert_double_lt(value(stretched, "P", 0), 0);
    if (_i % 2) {
        *cell.T = value(stretched, "A", 0) - *cell.T * value(stretched, "A_T", 0);
        cell.thermal = "U";
    }
    ck_assert_uint_eq(audited_splits(&fluid, &cell), 1);
    results_free(stretched);
    batch_free(&cell);
    subject_free(&fluid);
}
END_TEST

/* Oil and water boil together at one temperature, where H, S, U and V jump. */
START_TEST(a_binary_with_three_phases) {
    subject fluid = subject_load("pentane_water");
    batch ends = across_the_jump(&fluid, 5e5, 330, 400);
    batch cells = between(&fluid, &ends, 3, PAIRS[_i], 9);
    fugax_options options = fugax_default_options();
    options.max_phases = 3;
    results *three = flash_for_audit(&fluid, &cells, &options);
    results *two = flash(fluid.library, &cells, "phases");
    assert_equilibria(&fluid, &cells, three);
    for (size_t c = 0; c < cells.cells; c++) {
        assert_that(value(three, "phases", c) == 3 && two->status[c] == FUGAX_STATUS_THIRD_PHASE,
                    "%g phases, and status %d with two, at %s", value(three, "phases", c),
                    two->status[c], describe_cell(&cells, c));
        assert_near(value(three, "T", c), *ends.T, 1e-6, "T");
        assert_near(value(three, "P", c), 5e5, 0.01, "P");
    }
    results_free(two);
    results_free(three);
    batch_free(&cells);
    batch_free(&ends);
    subject_free(&fluid);
}
END_TEST

START_TEST(values_out_of_reach_are_not_given_the_nearest_state) {
    static const struct {
        const char *pair;
        double mechanical, thermal;
        fugax_status status;
    } cases[] = {
        {"PH", 1e6, 1e7, FUGAX_STATUS_NONE},         {"PH", 1e6, -1e6, FUGAX_STATUS_NONE},
        {"PS", 1e6, 1e4, FUGAX_STATUS_NONE},         {"PS", 1e6, -1e4, FUGAX_STATUS_NONE},
        {"UV", 1e-3, 1e7, FUGAX_STATUS_NONE},        {"UV", 1e-3, -1e6, FUGAX_STATUS_NONE},
        {"UV", 1e-5, 0, FUGAX_STATUS_NONE},          {"VT", 1e-5, 300, FUGAX_STATUS_NONE},
        {"PH", 1e6, 1e4, FUGAX_STATUS_OK},           {"PH", 1e6, 5e4, FUGAX_STATUS_EXTRAPOLATED},
        {"UV", 1e-2, 4e4, FUGAX_STATUS_EXTRAPOLATED}};
    fugax_fluid *fluid = parse_fluid(_i ? "{\"eos\": \"PR78\", \"components\": [\"CO2\"]}"
                                        : "{\"eos\": \"SRK\", \"components\": [\"CO2\", \"C1\"]}");
    for (size_t k = 0; k < COUNT(cases); k++) {
        batch cell = batch_at(fluid, 1, cases[k].mechanical, cases[k].thermal);
        batch_name_pair(&cell, cases[k].pair);
        results *all = flash(fluid, &cell, "density");
        assert_that(*all->status == cases[k].status &&
                        !isnan(value(all, "density", 0)) == (cases[k].status < FUGAX_STATUS_NONE),
                    "status %d at %s", *all->status, describe_cell(&cell, 0));
        results_free(all);
        batch_free(&cell);
    }
    fugax_fluid_free(fluid);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, half_boiled_co2, 0, COUNT(PAIRS));
    tcase_add_loop_test(tests, co2_boils_with_any_impurity_or_none, 0, COUNT(PAIRS));
    tcase_add_loop_test(tests, the_critical_isobar, 0, COUNT(PAIRS));
    tcase_add_loop_test(tests, a_feed_that_would_be_under_tension_as_one_phase, 0, 4);
    tcase_add_loop_test(tests, a_binary_with_three_phases, 0, COUNT(PAIRS));
    tcase_add_loop_test(tests, values_out_of_reach_are_not_given_the_nearest_state, 0, 2);
}
