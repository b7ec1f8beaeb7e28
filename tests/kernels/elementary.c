/* The kernels' logarithm and exponential, against the C library's in extended precision. */
#include "lanes.h"

enum { ROUNDS = 20000 };

static void assert_within_two_ulps(double got, long double exact, const char *name, double x) {
    const double nearest = fabs((double)exact);
    const long double ulp = nextafter(nearest, INFINITY) - nearest;
    assert_that(fabsl(got - exact) <= 2 * ulp, "%s(%a) is %a", name, x, got);
}

START_TEST(the_logarithm) {
    random_source source = {1};
    for (int round = 0; round < ROUNDS; round++) {
        const vec near_one =
            1.0 + log_uniform_lanes(&source, 1e-16, 0.6) * (round % 4 ? 1.0 : -1.0);
        const vec x = round % 2 ? exponential(uniform_lanes(&source, -700, 700)) : near_one;
        const vec got = logarithm(x);
        for (size_t lane = 0; lane < LANES; lane++) {
            assert_within_two_ulps(got[lane], logl(x[lane]), "logarithm", x[lane]);
        }
    }
}
END_TEST

START_TEST(the_exponential) {
    random_source source = {2};
    for (int round = 0; round < ROUNDS; round++) {
        const vec x = round % 2 ? uniform_lanes(&source, -707, 709) : uniform_lanes(&source, -1, 1);
        const vec got = exponential(x);
        for (size_t lane = 0; lane < LANES; lane++) {
            assert_within_two_ulps(got[lane], expl(x[lane]), "exponential", x[lane]);
        }
    }
}
END_TEST

START_TEST(the_ends_of_their_ranges) {
    ck_assert(logarithm(splat(1))[0] == 0);
    ck_assert(logarithm(zero())[0] == -INFINITY);
    ck_assert(logarithm(splat(INFINITY))[0] == INFINITY);
    ck_assert(isnan(logarithm(splat(-1))[0]));
    ck_assert(isnan(logarithm(splat(NAN))[0]));
    ck_assert(exponential(zero())[0] == 1);
    ck_assert(exponential(splat(-INFINITY))[0] < 4e-308);
    ck_assert(exponential(splat(1000))[0] == INFINITY);
    ck_assert(isnan(exponential(splat(NAN))[0]));
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, the_logarithm);
    tcase_add_test(tests, the_exponential);
    tcase_add_test(tests, the_ends_of_their_ranges);
}
