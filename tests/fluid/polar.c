/* The keys for alphas, Huron-Vidal pairs and brine: their errors, defaults and round trips. */
#include "helpers.h"

#include "support/batch.h"

#include <math.h>
#include <string.h>

#define WITH_ALPHA(eos, alpha)                                                                     \
    "{'eos': '" eos "', 'components': ['H2O', {'name': 'CO2', 'alpha': " alpha "}]}"
#define WITH_PAIRS(eos, pairs)                                                                     \
    "{'eos': '" eos "', 'components': ['H2O', 'CO2', 'C1'], 'kij': {'pairs': [" pairs "]}}"
#define PAIR(keys) "{'between': ['CO2', 'H2O'], 'model': 'huron-vidal', " keys "}"
#define FITTED PAIR("'nonrandomness': 0.03, 'g12': [6563, -5.12], 'g21': [-3741, 1.55, 1e-4]")
#define BRINE(water, more)                                                                         \
    "{'eos': 'SW', 'components': [{'name': 'H2O'" water "}, 'CO2', 'C1']" more "}"

static const char *const refused[][2] = {
    {WITH_ALPHA("PR78", "'soave'"), "soave"},
    {WITH_ALPHA("PR78", "3"), "'alpha' of component 'CO2'"},
    {WITH_ALPHA("PR78", "{'L': 0.2, 'M': 0.9, 'N': 2}"), "'model'"},
    {WITH_ALPHA("PR78", "{'model': 'twu', 'L': 0.2, 'M': 0.9}"), "'N'"},
    {WITH_ALPHA("PR78", "{'model': 'twu', 'L': '0.2', 'M': 0.9, 'N': 2}"), "'L'"},
    {WITH_ALPHA("PR78", "{'model': 'twu', 'L': 0.2, 'M': 0.9, 'N': 1e3}"), "'N'"},
    {WITH_ALPHA("PR78", "{'model': 'twu', 'L': 0.2, 'M': 2.4, 'N': 2}"), "order of its parameters"},
    {WITH_ALPHA("PR78", "{'model': 'twu', 'c': [1, 0, 0]}"), "'c'"},
    {WITH_ALPHA("SRK", "'mathias-copeman'"), "'c'"},
    {WITH_ALPHA("SRK", "{'model': 'mathias-copeman', 'c': [0.8, 0.1]}"), "'c'"},
    {WITH_ALPHA("SRK", "{'model': 'mathias-copeman', 'c': [-2, 0, 0]}"), "signs"},
    {WITH_ALPHA("vdW", "'twu'"), "vdW"},
    {WITH_ALPHA("SW", "'twu'"), "SW"},
    {WITH_ALPHA("BH", "'twu'"), "BH"},
    {"{'eos': 'PR78', 'alpha': 'twu', 'components': ['C1', 'H2']}", "'H2'"},
    {"{'eos': 'SRK', 'alpha': 'twu', 'components': [{'name': 'C7+', 'Tc': 600, 'Pc': 2e6, 'omega': "
     "0.4}]}",
     "'C7+'"},
    {WITH_PAIRS("vdW", FITTED), "vdW"},
    {WITH_PAIRS("SW", FITTED), "SW"},
    {WITH_PAIRS("SRK", FITTED ", " FITTED), "twice"},
    {WITH_PAIRS("SRK", FITTED ", {'between': ['H2O', 'CO2'], 'value': 0.1}"), "twice"},
    {WITH_PAIRS("SRK", PAIR("'g12': [1], 'g21': [1]")), "'nonrandomness'"},
    {WITH_PAIRS("SRK", PAIR("'nonrandomness': 30, 'g12': [1], 'g21': [1]")), "'nonrandomness'"},
    {WITH_PAIRS("SRK", PAIR("'nonrandomness': 0.1, 'g12': [1]")), "'g21'"},
    {WITH_PAIRS("SRK", PAIR("'nonrandomness': 0.1, 'g12': [1, 0, 0, 0], 'g21': [1]")), "'g12'"},
    {WITH_PAIRS("SRK", PAIR("'nonrandomness': 0.1, 'g12': [-5.12, 6563], 'g21': [1]")), "'g12'"},
    {WITH_PAIRS("SRK", PAIR("'nonrandomness': 0.1, 'g12': [1], 'g21': [1], 'value': 0.1")),
     "'value'"},
    {WITH_PAIRS("SRK", "{'between': ['CO2', 'H2O'], 'value': 0.1, 'g12': [1]}"), "'g12'"},
    {"{'eos': 'SRK', 'components': ['H2O', 'CO2'], 'kij': {'model': 'huron-vidal'}}", "'pairs'"},
    {BRINE("", ", 'aqueous_correction': 'yes'"), "fitted"},
    {"{'eos': 'PR78', 'components': ['H2O'], 'aqueous_correction': 'fitted'}",
     "aqueous_correction"},
};

START_TEST(nonsense_is_refused_by_name) {
    assert_json_refused(refused[_i][0], FUGAX_ERROR_FLUID, refused[_i][1]);
}
END_TEST

static results *all_outputs(const fugax_fluid *fluid) {
    batch cell = batch_at(fluid, 1, 2e7, 350);
    cell.n[0] = 30;
    results *all =
        evaluate(fluid, &cell, ALL_OUTPUTS,
                 strcmp(fugax_fluid_eos(fluid), "SW") ? FUGAX_PHASE_LIQUID : FUGAX_PHASE_AQUEOUS);
    ck_assert_int_eq(*all->status, FUGAX_STATUS_OK);
    batch_free(&cell);
    return all;
}

/* Releases both. */
static void assert_same_fluid(fugax_fluid *a, fugax_fluid *b) {
    results *of_a = all_outputs(a);
    results *of_b = all_outputs(b);
    assert_same_cell(of_a, 0, of_b, 0);
    results_free(of_a);
    results_free(of_b);
    fugax_fluid_free(a);
    fugax_fluid_free(b);
}

static const char *const accepted[] = {
    WITH_ALPHA("PR76", "'twu'"),
    WITH_ALPHA("SRK", "{'model': 'twu', 'L': 0.1234567890123456, 'M': 0.9, 'N': 2}"),
    WITH_ALPHA("PR78", "{'model': 'mathias-copeman', 'c': [0.7, -0.3, 1.9]}"),
    "{'eos': 'SRK', 'alpha': 'twu', 'components': ['H2O', 'H2', {'name': 'CO2', 'shift': 0}]}",
    WITH_PAIRS("SRK", FITTED),
    WITH_PAIRS("PR78", FITTED ", {'between': ['C1', 'CO2'], 'model': 'ppr78'}"),
    BRINE("", ", 'salinity': 2"),
    BRINE("", ", 'aqueous_correction': 'none'"),
    BRINE(", 'shift': 0.2", ""),
    BRINE(", 'shift': 0.2", ", 'aqueous_correction': 'fitted'"),
};

START_TEST(printed_fluids_load_back_to_the_same_bits) {
    fugax_fluid *fluid = json_fluid(accepted[_i]);
    char *json = json_of(fluid);
    fugax_fluid *copy = parse_fluid(json);
    char *again = json_of(copy);
    ck_assert_str_eq(json, again);
    assert_same_fluid(fluid, copy);
    fugax_free(json);
    fugax_free(again);
}
END_TEST

static const char *const the_same[][2] = {
    {WITH_PAIRS("SRK", FITTED),
     WITH_PAIRS("SRK", "{'between': ['H2O', 'CO2'], 'model': 'huron-vidal', 'nonrandomness': 0.03,"
                       " 'g21': [6563, -5.12, 0], 'g12': [-3741, 1.55, 1e-4]}")},
    {WITH_ALPHA("PR78", "'twu', 'Pc': 7e6"),
     WITH_ALPHA("PR78", "{'model': 'twu', 'L': 0.17835131, 'M': 0.85902947, 'N': 2.4107365},"
                        " 'Tc': 304.21, 'Pc': 7e6, 'shift': -0.042674")},
    {BRINE("", ""), BRINE(", 'shift': 0", ", 'aqueous_correction': 'fitted'")},
    {BRINE(", 'shift': 0.2", ""), BRINE(", 'shift': 0.2", ", 'aqueous_correction': 'none'")},
    {BRINE(", 'omega_b': 0.07", ""), BRINE(", 'omega_b': 0.07", ", 'aqueous_correction': 'none'")},
};

START_TEST(two_ways_to_say_one_thing) {
    assert_same_fluid(json_fluid(the_same[_i][0]), json_fluid(the_same[_i][1]));
}
END_TEST

START_TEST(arrays_say_what_the_file_says) {
    fugax_huron_vidal pair = {1, 0, 0.03, {6563, -5.12}, {-3741, 1.55, 1e-4}};
    const fugax_alpha alphas[] = {
        {"mathias-copeman", {1.1, -0.7, 0.7}}, {"twu", {NAN, NAN, NAN}}, {NULL, {0}}};
    fugax_fluid_arrays arrays = {.size = sizeof arrays,
                                 .eos = "SRK",
                                 .components = 3,
                                 .names = (const char *const[]){"H2O", "CO2", "C1"},
                                 .alpha = alphas,
                                 .huron_vidal = &pair,
                                 .huron_vidal_pairs = 1};
    assert_same_fluid(
        create_fluid(&arrays),
        json_fluid("{'eos': 'SRK', 'components': [{'name': 'H2O', 'alpha': {'model': "
                   "'mathias-copeman', 'c': [1.1, -0.7, 0.7]}},"
                   " {'name': 'CO2', 'alpha': 'twu'}, 'C1'], 'kij': {'pairs': [" FITTED "]}}"));
    fugax_fluid *fluid = NULL;
    fugax_error error;
    pair.g21[1] = NAN;
    assert_refused(fugax_fluid_create(&arrays, NULL, &fluid, &error), &error, FUGAX_ERROR_FLUID,
                   "g21");
    pair.first = 3;
    assert_refused(fugax_fluid_create(&arrays, NULL, &fluid, &error), &error, FUGAX_ERROR_FLUID,
                   "from 0 to 2");
}
END_TEST

START_TEST(a_huron_vidal_pair_has_no_kij) {
    fugax_fluid *fluid = json_fluid(WITH_PAIRS("SRK", FITTED));
    double kij[9];
    fugax_error error;
    assert_refused(fugax_fluid_kij(fluid, 300, FUGAX_PHASE_STABLE, kij, &error), &error,
                   FUGAX_ERROR_UNSUPPORTED, "CO2");
    fugax_fluid_free(fluid);
}
END_TEST

START_TEST(brine_warns_where_it_is_poor) {
    static const char *const cases[][2] = {
        {BRINE("", ", 'salinity': 5"), "chabab2019"},
        {BRINE("", ", 'salinity': 5, 'aqueous_co2': 'chabab2019'"), NULL},
        {BRINE("", ", 'salinity': 1"), NULL},
        {BRINE(", 'shift': 0.2", ", 'aqueous_correction': 'fitted'"), "twice"},
        {"{'eos': 'SW', 'components': ['H2O', {'name': 'C1', 'omega': 0.008}]}", "0.0108"}};
    fugax_fluid *fluid = json_fluid(cases[_i][0]);
    ck_assert(cases[_i][1] ? has_warning(fluid, cases[_i][1]) : !fugax_fluid_warning(fluid, 0));
    fugax_fluid_free(fluid);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, nonsense_is_refused_by_name, 0, COUNT(refused));
    tcase_add_loop_test(tests, printed_fluids_load_back_to_the_same_bits, 0, COUNT(accepted));
    tcase_add_loop_test(tests, two_ways_to_say_one_thing, 0, COUNT(the_same));
    tcase_add_test(tests, arrays_say_what_the_file_says);
    tcase_add_test(tests, a_huron_vidal_pair_has_no_kij);
    tcase_add_loop_test(tests, brine_warns_where_it_is_poor, 0, 5);
}
