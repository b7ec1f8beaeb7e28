/* Rachford-Rice and its convex form, on feeds that are mixed from known phases. */
#include "kernels/flash/split/fractions.h"
#include "kernels/flash/split/rachford_rice.h"
#include "kernels/numerics/symmetric.h"
#include "lanes.h"

enum { COMPONENTS = 7, ROUNDS = 500 };

/* Phase k is rich in component k, and has down to `rarest` of the others. */
static void draw_phase(random_source *source, size_t k, double rarest, vec *x) {
    for (size_t i = 0; i < COMPONENTS; i++) {
        x[i] = i == k ? splat(1) : log_uniform_lanes(source, rarest, 0.1);
    }
    const vec total = sum_of(x, COMPONENTS);
    for (size_t i = 0; i < COMPONENTS; i++) {
        x[i] /= total;
    }
}

static void assert_fraction(vec got, vec expected, double relative, double absolute) {
    for (size_t lane = 0; lane < LANES; lane++) {
        assert_near(got[lane], expected[lane], relative * expected[lane] + absolute, "lane %zu",
                    lane);
    }
}

/* A phase of 1e-12 is resolved where it holds most of some component. */
START_TEST(two_phases_keep_the_precision_of_the_smaller) {
    random_source source = {1};
    for (int round = 0; round < ROUNDS; round++) {
        vec x[2][COMPONENTS];
        vec z[COMPONENTS];
        vec K[2][COMPONENTS];
        const vec small = log_uniform_lanes(&source, 1e-12, 0.5);
        draw_phase(&source, 0, 1e-30, x[0]);
        draw_phase(&source, 1, 1e-30, x[1]);
        x[0][1] *= small;
        const vec total = sum_of(x[0], COMPONENTS);
        for (size_t i = 0; i < COMPONENTS; i++) {
            x[0][i] /= total;
            z[i] = (1.0 - small) * x[0][i] + small * x[1][i];
            K[0][i] = x[1][i] / x[0][i];
            K[1][i] = x[0][i] / x[1][i];
        }
        const vec guess = uniform_lanes(&source, -0.5, 1);
        struct rachford_rice both_ways[STRIP] = {
            {z, K[0], mask_of(ALL_LANES), {.V = guess, .L = guess}},
            {z, K[1], mask_of(ALL_LANES), {.V = guess, .L = guess}}};
        solve_rachford_rice(both_ways, 2, COMPONENTS);
        ck_assert(all(both(both_ways[0].fractions.inside, both_ways[1].fractions.inside)));
        assert_fraction(both_ways[0].fractions.V, small, 1e-13, 0);
        assert_fraction(both_ways[1].fractions.L, small, 1e-13, 0);
        assert_fraction(both_ways[1].fractions.V, 1.0 - small, 1e-13, 0);
    }
}
END_TEST

START_TEST(a_feed_outside_the_tie_line_has_no_fractions) {
    const vec K[] = {splat(4), splat(0.25)}; /* the phases hold 0.2 and 0.8 of the first */
    const double firsts[] = {0.19, 0.21, 0.79, 0.81};
    for (size_t k = 0; k < COUNT(firsts); k++) {
        const vec z[] = {splat(firsts[k]), splat(1 - firsts[k])};
        struct rachford_rice problem[STRIP] = {{.z = z, .K = K, .active = mask_of(ALL_LANES)}};
        solve_rachford_rice(problem, 1, 2);
        ck_assert_uint_eq(lanes_of(problem->fractions.inside), k == 1 || k == 2 ? ALL_LANES : 0);
    }
}
END_TEST

/* In odd rounds the last phase is not there: its x would sum to less than 1. */
START_TEST(more_phases_are_found_and_absent_ones_dropped) {
    const size_t phases = (size_t)_i;
    random_source source = {phases};
    for (int round = 0; round < ROUNDS; round++) {
        vec x[FUGAX_MAX_PHASES][COMPONENTS];
        vec *const K[] = {x[0], x[1], x[2], x[3]};
        vec z[COMPONENTS] = {0};
        vec expected[FUGAX_MAX_PHASES];
        vec got[FUGAX_MAX_PHASES];
        const size_t absent = round % 2 ? phases - 1 : phases;
        for (size_t k = 0; k < phases; k++) {
            draw_phase(&source, k, 1e-20, x[k]);
            expected[k] = k == absent ? zero() : log_uniform_lanes(&source, 1e-5, 1);
            got[k] = splat(round % 3 ? k == 0 : 1.0 / (double)phases);
        }
        const vec total = sum_of(expected, phases);
        for (size_t k = 0; k < phases * COMPONENTS; k++) {
            z[k % COMPONENTS] +=
                expected[k / COMPONENTS] / total * x[k / COMPONENTS][k % COMPONENTS];
        }
        for (size_t k = 0; k < phases * COMPONENTS; k++) {
            x[k / COMPONENTS][k % COMPONENTS] *=
                (k / COMPONENTS == absent ? 0.9 : 1) / z[k % COMPONENTS];
        }
        const struct fraction_problem problem = {z, K, COMPONENTS, phases};
        ck_assert(all(find_fractions(&problem, mask_of(ALL_LANES), got)));
        for (size_t k = 0; k < phases; k++) {
            assert_fraction(got[k], expected[k] / total, 1e-12, k == absent ? 0 : 1e-14);
        }
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, two_phases_keep_the_precision_of_the_smaller);
    tcase_add_test(tests, a_feed_outside_the_tie_line_has_no_fractions);
    tcase_add_loop_test(tests, more_phases_are_found_and_absent_ones_dropped, 3,
                        FUGAX_MAX_PHASES + 1);
}
