/* Envelopes against the flash and against saturation and critical points. */
#include "helpers.h"

#include <math.h>
#include <string.h>

static const fugax_curve_options DEFAULTS = {0};

static bool is_corner(const curve *line, size_t i) {
    return (i > 0 &&
            fabs(line->T[i] - line->T[i - 1]) + fabs(log(line->P[i] / line->P[i - 1])) < 1e-6) ||
           (i + 1 < line->points &&
            fabs(line->T[i] - line->T[i + 1]) + fabs(log(line->P[i] / line->P[i + 1])) < 1e-6);
}

/* Steps off a line that has one phase on its right, along its normal in ln T and ln P. */
static void assert_flash_agrees(const fugax_fluid *fluid, const double *n, const curve *line,
                                double distance) {
    const size_t components = fugax_fluid_components(fluid);
    for (size_t i = 1; i + 1 < line->points; i++) {
        const double T = line->T[i];
        const double P = line->P[i];
        assert_equilibrium(fluid, n, P, T, line->x + i * components);
        if (is_corner(line, i)) {
            continue;
        }
        double along_T = 0;
        double along_P = 0;
        for (size_t end = i; end < i + 2; end++) { /* the shorter chord counts more */
            const double chord_T = log(line->T[end] / line->T[end - 1]);
            const double chord_P = log(line->P[end] / line->P[end - 1]) / 4;
            along_T += chord_T / (chord_T * chord_T + chord_P * chord_P);
            along_P += chord_P / (chord_T * chord_T + chord_P * chord_P);
        }
        const double scale = distance / hypot(along_T, along_P);
        const double T_factor = exp(scale * along_P);
        const double P_factor = exp(-4 * scale * along_T);
        assert_that(!splits(fluid, n, P * P_factor, T * T_factor), "outside %g Pa, %g K", P, T);
        assert_that(splits(fluid, n, P / P_factor, T / T_factor), "inside %g Pa, %g K", P, T);
    }
}

START_TEST(the_flash_splits_just_inside_and_not_just_outside) {
    fugax_fluid *fluid = load_fluid(literature[_i]);
    const curve line = envelope(fluid, NULL, DEFAULTS);
    ck_assert_uint_gt(line.points, 50);
    ck_assert(line.line[line.points - 1] == 0);
    assert_flash_agrees(fluid, NULL, &line, 2e-5);
    fugax_curve_free(line.owner);
    fugax_fluid_free(fluid);
}
END_TEST

START_TEST(a_closed_envelope_has_its_marks) {
    fugax_fluid *fluid = load_fluid(literature[_i]);
    const curve line = envelope(fluid, NULL, DEFAULTS);
    ck_assert_ptr_null(line.warning);
    ck_assert_ptr_null(line.V);
    ck_assert(line.P[0] == 1e5 && line.P[line.points - 1] == 1e5);
    const size_t centre = only(&line, FUGAX_KIND_CRITICAL);
    const size_t top = only(&line, FUGAX_KIND_CRICONDENBAR);
    const size_t hottest = only(&line, FUGAX_KIND_CRICONDENTHERM);
    const critical expected = critical_point(fluid, NULL);
    assert_near(line.T[centre], expected.T, 1e-7, "critical T");
    assert_near(line.P[centre], expected.P, 1e-9 * expected.P, "critical P");
    for (size_t i = 0; i < line.points; i++) {
        assert_that(line.P[i] <= line.P[top] && line.T[i] <= line.T[hottest], "point %zu", i);
        assert_that(i == centre || line.vapor_fraction[i] == (i < centre), "fraction %zu", i);
        assert_that(i == centre || i == top || i == hottest ||
                        line.kind[i] == (i < centre ? FUGAX_KIND_DEW : FUGAX_KIND_BUBBLE),
                    "kind %zu", i);
    }
    /* At a maximum, the line is level to first order. */
    assert_near(saturate(fluid, NULL, "T", line.T[top] + 0.01, FUGAX_BRANCH_UPPER).P,
                saturate(fluid, NULL, "T", line.T[top] - 0.01, FUGAX_BRANCH_UPPER).P, 1e-3, "P");
    assert_near(saturate(fluid, NULL, "P", line.P[hottest] + 1e3, FUGAX_BRANCH_UPPER).T,
                saturate(fluid, NULL, "P", line.P[hottest] - 1e3, FUGAX_BRANCH_UPPER).T, 1e-8, "T");
    fugax_curve_free(line.owner);
    fugax_fluid_free(fluid);
}
END_TEST

/* The vapour of a quality line is in equilibrium with the rest of the feed. */
static void assert_split(const fugax_fluid *fluid, const curve *lines, size_t point) {
    const size_t components = fugax_fluid_components(fluid);
    const double *vapor = lines->x + point * components;
    double liquid[FUGAX_MAX_COMPONENTS];
    random_feed(&(random_source){0}, components, fugax_fluid_values(fluid, "feed"), 0, liquid);
    for (size_t i = 0; i < components; i++) {
        liquid[i] -= lines->vapor_fraction[point] * vapor[i];
    }
    assert_equilibrium(fluid, liquid, lines->P[point], lines->T[point], vapor);
}

START_TEST(quality_lines_have_their_vapour_fraction_and_meet_at_the_critical_point) {
    fugax_fluid *fluid = load_fluid(literature[_i]);
    const double fractions[] = {0.01, 0.3, 0.9, 0.999};
    const curve lines = envelope(fluid, NULL,
                                 (fugax_curve_options){.vapor_fractions = fractions,
                                                       .vapor_fraction_count = COUNT(fractions)});
    const size_t centre = only(&lines, FUGAX_KIND_CRITICAL);
    size_t ends = 0;
    size_t compared = 0;
    for (size_t i = 0; i < lines.points; i++) {
        if (lines.line[i] == 0) {
            continue;
        }
        const double fraction = fractions[(size_t)lines.line[i] - 1];
        ck_assert(lines.kind[i] == FUGAX_KIND_QUALITY && lines.vapor_fraction[i] == fraction);
        if (i + 1 == lines.points || lines.line[i + 1] != lines.line[i]) {
            assert_near(lines.T[i], lines.T[centre], 1e-6, "the end of line %g", lines.line[i]);
            ends++;
        } else if (lines.status[i] == FUGAX_STATUS_OK) {
            assert_split(fluid, &lines, i);
            /* Nearer the critical point, the flash's tolerance leaves its fraction less sure. */
            if (fabs(lines.T[i] - lines.T[centre]) > 1) {
                assert_near(flashed(fluid, NULL, lines.P[i], lines.T[i], "vapor.fraction"),
                            fraction, 1e-5, "at %g Pa and %g K", lines.P[i], lines.T[i]);
            }
            compared++;
        }
    }
    ck_assert(ends == COUNT(fractions) && compared > 100);
    fugax_curve_free(lines.owner);
    fugax_fluid_free(fluid);
}
END_TEST

START_TEST(narrow_envelopes_close) {
    static const struct {
        const char *first, *second;
        double kij, share;
    } cases[] = {{"iC4", "nC4", 0, 0.5},
                 {"CO2", "C2", 0.1, 0.6},
                 {"C2", "C3", 0, 1e-4},
                 {"N2", "C1", 0.03, 1e-9}};
    fugax_fluid *fluid = binary("PR78", cases[_i].first, cases[_i].second, cases[_i].kij);
    const double n[] = {cases[_i].share, 1 - cases[_i].share};
    const curve line = envelope(fluid, n, (fugax_curve_options){.min_P = 5e5});
    ck_assert_ptr_null(line.warning);
    ck_assert(line.kind[0] == FUGAX_KIND_DEW && line.kind[line.points - 1] == FUGAX_KIND_BUBBLE);
    assert_near(line.T[line.points - 1], saturate(fluid, n, "P", 5e5, FUGAX_BRANCH_LOWER).T, 1e-8,
                "the last bubble point");
    const critical centre = critical_point(fluid, n);
    assert_near(line.T[only(&line, FUGAX_KIND_CRITICAL)], centre.T, 1e-7, "critical T");
    assert_near(line.T[only(&line, FUGAX_KIND_CRICONDENTHERM)], centre.T, 0.02, "highest T");
    assert_near(line.P[only(&line, FUGAX_KIND_CRICONDENBAR)], centre.P, 2e3, "highest P");
    fugax_curve_free(line.owner);
    fugax_fluid_free(fluid);
}
END_TEST

START_TEST(a_pure_fluid_has_one_line_to_its_critical_point) {
    fugax_fluid *fluid = binary("SRK", "C1", "CO2", 0.1);
    const double n[] = {0, 2};
    const curve line = envelope(fluid, n, DEFAULTS);
    ck_assert_ptr_null(line.warning);
    const size_t last = only(&line, FUGAX_KIND_CRITICAL);
    ck_assert(last == line.points - 1 && count_kind(&line, FUGAX_KIND_PURE) == last && last > 15);
    assert_near(line.T[last], fugax_fluid_values(fluid, "Tc")[1], 1e-8, "Tc");
    for (size_t i = 0; i < last; i++) {
        assert_near(saturate(fluid, n, "T", line.T[i], FUGAX_BRANCH_UPPER).P, line.P[i],
                    1e-10 * line.P[i], "P at %g K", line.T[i]);
    }
    fugax_curve_free(line.owner);
    fugax_fluid_free(fluid);
}
END_TEST

START_TEST(an_open_envelope_says_where_it_stops) {
    fugax_fluid *fluid = load_fluid("spe3");
    const curve line = envelope(fluid, NULL, (fugax_curve_options){.max_P = 6e7});
    ck_assert(line.P[line.points - 1] == 6e7);
    ck_assert_uint_eq(count_kind(&line, FUGAX_KIND_CRITICAL), 0);
    ck_assert(line.warning && strstr(line.warning, "600 bar") && strstr(line.warning, "open"));
    ck_assert_ptr_null(fugax_curve_warning(line.owner, 1));
    fugax_curve_free(line.owner);
    fugax_fluid_free(fluid);
}
END_TEST

START_TEST(the_boundary_turns_where_a_second_liquid_appears) {
    fugax_fluid *fluid = load_fluid("h2s_ch4");
    const curve line = envelope(fluid, NULL, DEFAULTS);
    size_t corner = line.points - 1;
    while (corner > 0 && !is_corner(&line, corner)) {
        corner--;
    }
    ck_assert_uint_gt(corner, 0);
    ck_assert(line.x[2 * corner - 2] < 0.01 && line.x[2 * corner] > 0.9);
    fugax_curve_free(line.owner);
    fugax_fluid_free(fluid);
}
END_TEST

START_TEST(the_limits_of_pressure_cut_the_envelope) {
    fugax_fluid *fluid = load_fluid("y8");
    const curve low = envelope(fluid, NULL, (fugax_curve_options){.min_P = 1, .max_P = 5e6});
    ck_assert(low.P[0] == 1 && low.line[low.points - 1] == 1 && low.P[low.points - 1] == 5e6);
    ck_assert(low.kind[0] == FUGAX_KIND_DEW && low.kind[low.points - 1] == FUGAX_KIND_BUBBLE);
    const curve cap = envelope(fluid, NULL, (fugax_curve_options){.min_P = 2.25e7});
    ck_assert(cap.P[0] == 2.25e7 && cap.P[cap.points - 1] == 2.25e7);
    ck_assert(cap.T[only(&cap, FUGAX_KIND_CRICONDENBAR)] < cap.T[0]);
    const curve empty = envelope(fluid, NULL, (fugax_curve_options){.min_P = 3e7});
    ck_assert(empty.points == 0 && empty.warning && strstr(empty.warning, "wholly below"));
    fugax_curve_free(empty.owner);
    fugax_curve_free(cap.owner);
    fugax_curve_free(low.owner);
    fugax_fluid_free(fluid);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_flash_splits_just_inside_and_not_just_outside, 0,
                        LITERATURE_FLUIDS);
    tcase_add_loop_test(tests, a_closed_envelope_has_its_marks, 0, 4);
    tcase_add_loop_test(
        tests, quality_lines_have_their_vapour_fraction_and_meet_at_the_critical_point, 0, 4);
    tcase_add_loop_test(tests, narrow_envelopes_close, 0, 4);
    tcase_add_test(tests, a_pure_fluid_has_one_line_to_its_critical_point);
    tcase_add_test(tests, an_open_envelope_says_where_it_stops);
    tcase_add_test(tests, the_boundary_turns_where_a_second_liquid_appears);
    tcase_add_test(tests, the_limits_of_pressure_cut_the_envelope);
}
