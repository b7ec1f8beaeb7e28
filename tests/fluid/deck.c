/* Eclipse 300 input. */
#include "helpers.h"

#include "fluid/fluid.h"

#include <string.h>

#define PSI 6894.757293168361
#define CONSTANTS "TCRIT\n 500 600 /\nPCRIT\n 30 20 /\nACF\n 0.3 0.5 /\n"
#define UNITLESS "CNAMES\n A B /\n" CONSTANTS
#define DECK "METRIC\n" UNITLESS

static fugax_fluid *deck_in(const char *text, fugax_units units) {
    fugax_fluid_options options = {.size = sizeof options, .units = units};
    fugax_fluid *fluid = NULL;
    fugax_error error;
    assert_ok(fugax_fluid_parse(text, &options, &fluid, &error), &error);
    return fluid;
}

START_TEST(a_whole_deck_gives_its_first_region) {
    fugax_fluid *fluid = file_fluid(WHOLE_DECK, FUGAX_UNITS_AUTO, 0);
    const struct model *model = fgx_fluid_model(fluid);
    ck_assert_str_eq(fugax_fluid_eos(fluid), "PR76");
    ck_assert(fugax_fluid_find(fluid, "CO2") == 0 && fugax_fluid_find(fluid, "C1") == 1);
    ck_assert_str_eq(fugax_fluid_name(fluid, 2), "C7+");
    assert_value(fluid, "Tc", 0, 304.2);
    assert_value(fluid, "Tc", 2, 600);
    assert_value(fluid, "Pc", 2, 300 * PSI);
    assert_value(fluid, "omega", 2, 0.45);
    assert_value(fluid, "molar_mass", 1, 0.01604);
    assert_value(fluid, "Vc", 0, 94e-6);
    assert_value(fluid, "Vc", 2, 0.25 * FUGAX_GAS_CONSTANT * 600 / (300 * PSI));
    assert_value(fluid, "omega_a", 0, 0.457235528921382189);
    assert_value(fluid, "omega_a", 1, 0.5);
    assert_value(fluid, "omega_a", 2, 0.457235528921382189);
    assert_value(fluid, "shift", 1, -0.1);
    assert_value(fluid, "feed", 2, 0.333333);
    assert_near(model->viscosity_Vc[1], 99e-6, 1e-18, "the volume for viscosity");
    assert_near(model->viscosity_Vc[2], 650e-6, 1e-18, "VCRITVIS");
    ck_assert(model->lbc[0] == 0.1023 && model->lbc[1] == 0.03 && model->lbc[4] == 0.0093324);
    ck_assert(model->pairs.kij[1] == 0.1 && model->pairs.kij[2] == 0.12);
    ck_assert(model->pairs.kij[5] == 0.03);
    ck_assert(has_warning(fluid, "2 EOS regions") && has_warning(fluid, "absent.grdecl"));
    ck_assert(has_warning(fluid, "surface") && !fugax_fluid_warning(fluid, 3));
    ck_assert(strstr(fugax_fluid_viscosity_warning(fluid), "PEDERSEN"));
    char *json = json_of(fluid);
    ck_assert(strstr(json, "373.15 K") && strstr(json, "[0.12, 0.03, 0]"));
    fugax_free(json);
    assert_round_trip(fluid);
    fugax_fluid_free(fluid);
}
END_TEST

START_TEST(a_region_can_be_chosen) {
    fugax_fluid *fluid = file_fluid(WHOLE_DECK, FUGAX_UNITS_AUTO, 2);
    const struct model *model = fgx_fluid_model(fluid);
    ck_assert_str_eq(fugax_fluid_eos(fluid), "SRK");
    assert_value(fluid, "Tc", 2, 650);
    assert_value(fluid, "omega_a", 1, 0.427480233540341404);
    assert_value(fluid, "feed", 2, 0.7);
    ck_assert(!model->shifted && model->pairs.kij[1] == 0.2 && model->pairs.kij[5] == 0);
    ck_assert(model->lbc[1] == 0.03);
    ck_assert(!has_warning(fluid, "EOS regions") && has_warning(fluid, "BIC has 1 of its 3"));
    assert_round_trip(fluid);
    fugax_fluid_free(fluid);

    fugax_fluid_options options = {.size = sizeof options, .region = 3};
    fugax_error error;
    assert_refused(fugax_fluid_load(WHOLE_DECK, &options, &fluid, &error), &error,
                   FUGAX_ERROR_FLUID, "model.DATA: there is no EOS region 3");
}
END_TEST

START_TEST(each_unit_system_is_converted) {
    const struct {
        const char *text;
        fugax_units requested;
        double Tc, Pc, Vc;
        const char *warning;
    } cases[] = {
        {DECK "VCRIT\n 2*0.5 /", FUGAX_UNITS_AUTO, 600, 20e5, 5e-4, NULL},
        {UNITLESS "VCRIT\n 2*0.5 /", FUGAX_UNITS_AUTO, 600, 20e5, 5e-4,
         "METRIC (K, bar) is assumed"},
        {UNITLESS "VCRIT\n 2*0.5 /", FUGAX_UNITS_METRIC, 600, 20e5, 5e-4, NULL},
        {DECK "VCRIT\n 2*0.5 /", FUGAX_UNITS_FIELD, 600, 20e5, 5e-4, "FIELD were not used"},
        {UNITLESS "VCRIT\n 2*500 /\nLAB", FUGAX_UNITS_AUTO, 600, 20 * 101325, 5e-4, NULL},
        {UNITLESS "VCRIT\n 2*80 /", FUGAX_UNITS_FIELD, 600 / 1.8, 20 * PSI,
         80 * 0.028316846592 / 453.59237, NULL},
    };
    for (size_t k = 0; k < COUNT(cases); k++) {
        fugax_fluid *fluid = deck_in(cases[k].text, cases[k].requested);
        assert_value(fluid, "Tc", 1, cases[k].Tc);
        assert_value(fluid, "Pc", 1, cases[k].Pc);
        assert_value(fluid, "Vc", 1, cases[k].Vc);
        ck_assert(cases[k].warning ? has_warning(fluid, cases[k].warning)
                                   : !fugax_fluid_warning(fluid, 0));
        ck_assert_ptr_null(fugax_fluid_viscosity_warning(fluid));
        fugax_fluid_free(fluid);
    }
}
END_TEST

static const struct {
    const char *text, *eos;
} equations[] = {
    {DECK, "PR76"},
    {DECK "EOS\n 1* /", "PR76"},
    {DECK "eos 'srk'/\nPRCORR", "SRK"},
    {"PRCORR\n" DECK, "PR78"},
    {"EOS\n PR /\nPRCORR\n" DECK, "PR78"},
    {"EOS\n PR /\nPRCORR\n/\n" DECK, "PR78"},
    {"EOS\n PRCORR /\n" DECK, "PR78"},
    {"EOSS\n PR /\nPRCORR\n" DECK, "PR78"},
    {"EOSS\n PRCORR /\n RK /\n" DECK, "PR76"},
    {"TABDIMS\n 8* 2 /\nEOS\n PR /\n PRCORR /\n" DECK, "PR76"},
    {"Field data, for the end of\nSummary of results\nGCONPROD\n FIELD ORAT 1 /\n/\n" DECK, "PR76"},
    {DECK "END\nPRCORR", "PR76"},
};

START_TEST(the_equation_of_state_is_read) {
    fugax_fluid *fluid = parse_fluid(equations[_i].text);
    ck_assert_str_eq(fugax_fluid_eos(fluid), equations[_i].eos);
    assert_value(fluid, "Tc", 1, 600);
    fugax_fluid_free(fluid);
}
END_TEST

static const struct {
    const char *text, *warning;
} doubtful[] = {
    {"METRIC\n" CONSTANTS, "named COMP1"},
    {"CNAMES\n CO2 C1 /", "TCRIT is taken from the built-in table for CO2, C1"},
    {DECK "ACF\n 2*0.4 /", "ACF is given more than once"},
    {DECK "SSHIFT\n 0.1 /", "SSHIFT has 1 of its 2"},
    {DECK "ZI\n 40 60 /", "ZI sums to 100"},
    {DECK "PCRIT\n 600 400 /", "implausible in METRIC"},
};

START_TEST(what_is_assumed_is_said) {
    fugax_fluid *fluid = parse_fluid(doubtful[_i].text);
    ck_assert(has_warning(fluid, doubtful[_i].warning));
    fugax_fluid_free(fluid);
}
END_TEST

static const struct {
    const char *text;
    fugax_code code;
    const char *cause;
} invalid[] = {
    {"P,T\n1e5,300\n", FUGAX_ERROR_FLUID, "this is no fluid"},
    {DECK "EOS\n RK /", FUGAX_ERROR_UNSUPPORTED, "line 10: EOS RK is not supported"},
    {DECK "EOS\n ZJ /", FUGAX_ERROR_UNSUPPORTED, "EOS ZJ is not supported"},
    {DECK "EOS\n PC-SAFT /", FUGAX_ERROR_FLUID, "not \"PC-SAFT\""},
    {DECK "FIELD", FUGAX_ERROR_FLUID, "both METRIC and FIELD"},
    {"PVT-M\n" UNITLESS, FUGAX_ERROR_UNSUPPORTED, "not \"PVT-M\""},
    {UNITLESS "PCRIT\n 600 400 /", FUGAX_ERROR_FLUID,
     "PCRIT of \"A\" is 600, which is implausible"},
    {UNITLESS "VCRIT\n 2*500 /", FUGAX_ERROR_FLUID, "VCRIT of \"A\" is 500, which is implausible"},
    {"CNAMES\n CO2 /\nTCRIT\n 547.6 /", FUGAX_ERROR_FLUID, "TCRIT of \"CO2\" is 547.6"},
    {DECK "NCOMPS\n 3 /", FUGAX_ERROR_FLUID, "NCOMPS is 3, but CNAMES has 2"},
    {DECK "MW\n 100 /", FUGAX_ERROR_FLUID, "MW has 1 values, but with 2 components it takes 2"},
    {DECK "BIC\n 0.1 0.1 /", FUGAX_ERROR_FLUID, "BIC has 2 values"},
    {DECK "BIC\n 0,1 /", FUGAX_ERROR_FLUID, "\"0,1\": write decimals with a point"},
    {DECK "MW\n 100 2O0 /", FUGAX_ERROR_FLUID, "line 11: MW needs numbers"},
    {DECK "MW\n 0*5 /", FUGAX_ERROR_FLUID, "\"0*5\""},
    {DECK "MW\n 100 200\nZI\n 1 1 /", FUGAX_ERROR_FLUID, "MW lacks its closing / before ZI"},
    {DECK "MW\n 100 200", FUGAX_ERROR_FLUID, "before the end of the file"},
    {"CNAMES\n A B\n" CONSTANTS, FUGAX_ERROR_FLUID, "CNAMES lacks its closing / before TCRIT"},
    {"CNAMES\n 'A B /\n" CONSTANTS, FUGAX_ERROR_FLUID, "closing quote"},
    {"CNAMES\n A A /\n" CONSTANTS, FUGAX_ERROR_FLUID, "duplicate name \"A\""},
    {"CNAMES\n A /\nTCRIT\n 500 /", FUGAX_ERROR_FLUID, "no PCRIT for component \"A\""},
    {DECK "TCRIT\n 0 600 /", FUGAX_ERROR_FLUID, "\"Tc\" of component \"A\" is 0"},
    {DECK "INCLUDE\n 'x.inc' /", FUGAX_ERROR_FILE, "text in memory has no folder"},
    {DECK "INCLUDE\n/", FUGAX_ERROR_FLUID, "INCLUDE names no file"},
    {"COMPS\n 201 /\n" DECK, FUGAX_ERROR_LIMIT, "limit of 200"},
    {DECK "BIC\n 99999999999999999999*0 /", FUGAX_ERROR_LIMIT, "limit of 200"},
};

START_TEST(an_invalid_deck_is_refused_with_its_cause) {
    assert_text_refused(invalid[_i].text, invalid[_i].code, invalid[_i].cause);
}
END_TEST

/* File N includes file N + 1 so many times, and the last holds the fluid. */
static void write_chain(int last, int times) {
    for (int k = 0; k <= last; k++) {
        char name[16];
        char text[256] = DECK;
        char *at = text;
        for (int repeat = 0; k < last && repeat < times; repeat++) {
            at += sprintf(at, "INCLUDE\n '%d' /\n", k + 1);
        }
        (void)snprintf(name, sizeof name, "%d", k);
        write_file(name, text, strlen(text));
    }
}

static void assert_file_refused(const char *path, fugax_code code, const char *cause) {
    fugax_fluid *fluid = NULL;
    fugax_error error;
    assert_refused(fugax_fluid_load(path, NULL, &fluid, &error), &error, code, cause);
}

START_TEST(the_limit_is_16_nested_includes) {
    enter_scratch_folder();
    write_chain(17, 1);
    fugax_fluid_free(file_fluid("1", FUGAX_UNITS_AUTO, 0));
    assert_file_refused("0", FUGAX_ERROR_LIMIT, "0: 16, line 2: INCLUDE files are nested deeper");
    write_chain(16, 8);
    assert_file_refused("0", FUGAX_ERROR_LIMIT, "more INCLUDEs than the limit");
    leave_scratch_folder();
}
END_TEST

START_TEST(a_file_that_cannot_be_used_is_named) {
    const char lacking[] = DECK "INCLUDE\n 'bic.inc' /";
    const char binary[] = DECK "\0BIC\n 0.1 /";
    enter_scratch_folder();
    write_file("lacking", lacking, strlen(lacking));
    write_file("binary", binary, sizeof binary - 1);
    assert_file_refused("lacking", FUGAX_ERROR_FILE, "line 11: INCLUDE: cannot read bic.inc");
    assert_file_refused("binary", FUGAX_ERROR_FLUID, "binary data");
    leave_scratch_folder();
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_whole_deck_gives_its_first_region);
    tcase_add_test(tests, a_region_can_be_chosen);
    tcase_add_test(tests, each_unit_system_is_converted);
    tcase_add_loop_test(tests, the_equation_of_state_is_read, 0, COUNT(equations));
    tcase_add_loop_test(tests, what_is_assumed_is_said, 0, COUNT(doubtful));
    tcase_add_loop_test(tests, an_invalid_deck_is_refused_with_its_cause, 0, COUNT(invalid));
    tcase_add_test(tests, the_limit_is_16_nested_includes);
    tcase_add_test(tests, a_file_that_cannot_be_used_is_named);
}
