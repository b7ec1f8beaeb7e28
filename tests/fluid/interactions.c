/* The kij rules, through fugax_fluid_kij. */
#include "helpers.h"

#include "fluid/fluid.h"

#include <math.h>

#define WITH_RULE(components, kij) "{'eos': 'PR78', 'components': [" components "], 'kij': " kij "}"
#define HEAVY "{'name': 'C7+', 'Tc': 650, 'Pc': 2e6, 'omega': 0.55}"

static double vapor_kij(const fugax_fluid *fluid, size_t i, size_t j, double T) {
    return kij_of(fluid, i, j, T, FUGAX_PHASE_VAPOR);
}

static double aqueous_kij(const fugax_fluid *fluid, size_t i, size_t j, double T) {
    return kij_of(fluid, i, j, T, FUGAX_PHASE_AQUEOUS);
}

static double ppr78_of_two(fugax_fluid_arrays arrays, double T) {
    arrays.size = sizeof arrays;
    arrays.eos = "PR78";
    arrays.components = 2;
    arrays.kij_model = "ppr78";
    fugax_fluid *fluid = NULL;
    fugax_error error;
    assert_ok(fugax_fluid_create(&arrays, NULL, &fluid, &error), &error);
    double kij = vapor_kij(fluid, 0, 1, T);
    fugax_fluid_free(fluid);
    return kij;
}

/* The papers used other constants for the pure components, hence the tolerance. */
START_TEST(ppr78_gives_the_published_values) {
    size_t count = 0;
    for (table rows = table_open("published_kij"); table_next(&rows); count++) {
        fugax_fluid_arrays arrays = {
            .names = (const char *[]){table_text(&rows, "comp1"), table_text(&rows, "comp2")},
            .Tc = (double[]){table_number(&rows, "Tc1_K"), table_number(&rows, "Tc2_K")},
            .Pc = (double[]){table_number(&rows, "Pc1_Pa"), table_number(&rows, "Pc2_Pa")},
            .omega = (double[]){table_number(&rows, "omega1"), table_number(&rows, "omega2")}};
        assert_near(ppr78_of_two(arrays, table_number(&rows, "T_K")), table_number(&rows, "kij"),
                    0.005, "row %zu", count + 1);
    }
    ck_assert_uint_ge(count, 10);
}
END_TEST

/* The worked example of Jaubert and Mutelet (2004), where it is rounded to 0.0028. */
START_TEST(ppr78_gives_the_worked_example) {
    fugax_fluid_arrays arrays = {.names = (const char *[]){"propane", "n-butane"},
                                 .Tc = (double[]){369.83, 425.12},
                                 .Pc = (double[]){4.248e6, 3.796e6},
                                 .omega = (double[]){0.152, 0.2},
                                 .omega_a = (double[]){0.45724, 0.45724},
                                 .omega_b = (double[]){0.07780, 0.07780}};
    assert_near(ppr78_of_two(arrays, 303.15), 0.00279969805, 1e-11, "propane with butane");
}
END_TEST

START_TEST(each_pair_takes_its_own_rule) {
    fugax_fluid *fluid = json_fluid(
        WITH_RULE("{'name': 'CO2', 'Vc': 1e-4}, {'name': 'C2', 'omega': 0.1, 'Vc': 2e-4},"
                  "{'name': 'nC10', 'Vc': 64e-4}, {'name': 'N2', 'Vc': 1e-4}",
                  "{'model': 'chueh-prausnitz', 'exponent': 2, 'pairs': ["
                  "{'between': ['C2', 'CO2'], 'model': 'kato'},"
                  "{'between': ['C2', 'N2'], 'model': 'nishiumi'},"
                  "{'between': ['N2', 'nC10'], 'model': 'chueh-prausnitz'},"
                  "{'between': ['C2', 'nC10'], 'model': 'none'},"
                  "{'between': ['N2', 'CO2'], 'value': -0.02}]}"));
    double kato = 7.0289e-6 * pow(350 - 256.728, 2) + 0.13040 - 0.0470356 * pow(0.08884, 2);
    assert_near(vapor_kij(fluid, 0, 1, 350), kato, 1e-14, "Kato");
    assert_near(vapor_kij(fluid, 1, 3, 350), 1 - 0.982 + 0.0241 * 2, 1e-14, "Nishiumi");
    assert_near(vapor_kij(fluid, 0, 2, 350), 1 - 0.8 * 0.8, 1e-14, "the fluid's exponent");
    assert_near(vapor_kij(fluid, 2, 3, 350), 1 - pow(0.8, 1.2), 1e-14, "the default exponent");
    ck_assert(vapor_kij(fluid, 1, 2, 350) == 0 && vapor_kij(fluid, 3, 0, 350) == -0.02);
    fugax_fluid_free(fluid);
}
END_TEST

START_TEST(constant_rules_keep_the_fast_kernel) {
    fugax_fluid *fluid = json_fluid(WITH_RULE("'CO2', 'C1', 'nC7'", "{'model': 'nishiumi'}"));
    ck_assert(fgx_fluid_model(fluid)->traits.separable);
    fugax_fluid_free(fluid);
}
END_TEST

static const struct {
    const char *text, *cause;
} incomplete[] = {
    {WITH_RULE("'C1', " HEAVY, "{'model': 'chueh-prausnitz'}"), "'Vc', which component 'C7+'"},
    {WITH_RULE("'C1', " HEAVY, "{'model': 'nishiumi'}"), "'class', which component 'C7+'"},
    {WITH_RULE("'C1', " HEAVY, "{'model': 'ppr78'}"), "'groups', which component 'C7+'"},
    {WITH_RULE("'cC6', 'N2'", "{'model': 'nishiumi'}"), "classes cycloalkane and N2"},
    {WITH_RULE("'C1', 'He'", "{'model': 'ppr78'}"), "groups CH4 and He, which 'C1' and 'He'"},
    {"{'eos': 'SW', 'components': ['H2O', 'O2']}", "no aqueous kij for 'O2'"},
    {"{'eos': 'SW', 'components': ['H2O', {'name': 'Ne', 'Tc': 44, 'Pc': 27e5, 'omega': -0.04}]}",
     "no aqueous kij for 'Ne'"},
};

START_TEST(what_is_unknown_is_never_taken_as_zero) {
    assert_json_refused(incomplete[_i].text, FUGAX_ERROR_MISSING, incomplete[_i].cause);
}
END_TEST

START_TEST(kato_is_for_carbon_dioxide_with_alkanes) {
    assert_json_refused(WITH_RULE("'CO2', 'C1', 'C3'", "{'model': 'kato'}"), FUGAX_ERROR_FLUID,
                        "not for 'C1' and 'C3'");
    assert_json_refused(WITH_RULE("'CO2', 'N2'", "{'model': 'kato'}"), FUGAX_ERROR_FLUID,
                        "not for 'CO2' and 'N2'");
}
END_TEST

START_TEST(a_pair_with_a_value_needs_no_group_parameters) {
    fugax_fluid *fluid = json_fluid(WITH_RULE(
        "'C1', 'He'", "{'model': 'ppr78', 'pairs': [{'between': ['C1', 'He'], 'value': 0.7}]}"));
    ck_assert(vapor_kij(fluid, 0, 1, 300) == 0.7);
    fugax_fluid_free(fluid);
}
END_TEST

START_TEST(brine_knows_its_gases_by_any_name) {
    fugax_fluid *fluid = json_fluid(
        "{'eos': 'SW', 'salinity': 1, 'kij': {'value': 0.05}, 'components': ['methane', 'Water',"
        "'hydrogen sulfide', {'name': 'He', 'aqueous_kij': -1.5},"
        "{'name': 'F1', 'Tc': 700, 'Pc': 1e6, 'omega': 1}]}");
    ck_assert(vapor_kij(fluid, 0, 1, 350) == 0.4850 && vapor_kij(fluid, 4, 1, 350) == 0.5);
    ck_assert(vapor_kij(fluid, 0, 2, 350) == 0.05 && aqueous_kij(fluid, 0, 2, 350) == 0.05);
    ck_assert(aqueous_kij(fluid, 1, 3, 350) == -1.5);
    assert_near(vapor_kij(fluid, 1, 2, 373.2), 0.19031 - 0.05965, 1e-14, "H2S in gas");
    assert_near(aqueous_kij(fluid, 1, 2, 373.2), -0.20441 + 0.23426, 1e-14, "H2S in brine");
    assert_near(aqueous_kij(fluid, 1, 4, 350),
                -0.6249 * 1.017407 + 1.9361 * 1.033516 / 2 - 1.25622 * 1.011478 / 4, 1e-14,
                "a petroleum fraction in brine");
    assert_round_trip(fluid);
    fugax_fluid_free(fluid);
}
END_TEST

START_TEST(given_kij_replace_only_the_non_aqueous_ones) {
    fugax_fluid *plain = json_fluid("{'eos': 'SW', 'components': ['H2O', 'H2S']}");
    fugax_fluid *matrix =
        json_fluid("{'eos': 'SW', 'components': ['H2O', 'H2S'], 'kij': [[0, 0.2], [0.2, 0]]}");
    fugax_fluid *groups = json_fluid("{'eos': 'SW', 'components': ['H2O', 'H2S'], 'kij': {'pairs':"
                                     "[{'between': ['H2O', 'H2S'], 'model': 'ppr78'}]}}");
    ck_assert(vapor_kij(matrix, 0, 1, 350) == 0.2);
    ck_assert(vapor_kij(groups, 0, 1, 350) != vapor_kij(plain, 0, 1, 350));
    fugax_fluid *fluids[] = {matrix, groups, plain};
    double expected = aqueous_kij(plain, 0, 1, 350);
    for (size_t k = 0; k < 3; k++) {
        ck_assert(aqueous_kij(fluids[k], 0, 1, 350) == expected);
        assert_round_trip(fluids[k]);
        fugax_fluid_free(fluids[k]);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, ppr78_gives_the_published_values);
    tcase_add_test(tests, ppr78_gives_the_worked_example);
    tcase_add_test(tests, each_pair_takes_its_own_rule);
    tcase_add_test(tests, constant_rules_keep_the_fast_kernel);
    tcase_add_loop_test(tests, what_is_unknown_is_never_taken_as_zero, 0, COUNT(incomplete));
    tcase_add_test(tests, kato_is_for_carbon_dioxide_with_alkanes);
    tcase_add_test(tests, a_pair_with_a_value_needs_no_group_parameters);
    tcase_add_test(tests, brine_knows_its_gases_by_any_name);
    tcase_add_test(tests, given_kij_replace_only_the_non_aqueous_ones);
}
