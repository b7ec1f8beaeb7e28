/* The factorisation across lanes, on matrices whose eigenvalues' signs are known. */
#include "kernels/numerics/cholesky.h"
#include "lanes.h"

enum { LARGEST = 14, ENTRIES = LARGEST * (LARGEST + 1) / 2 };

/* S (L D L') S, with rows up to a hundred orders apart. Lane k has k % 3 negative D, if so many. */
typedef struct problem {
    size_t size;
    vec M[ENTRIES], scale[LARGEST], x[LARGEST], b[LARGEST], negatives;
} problem;

static void pose(size_t size, double widest, problem *p) {
    random_source source = {size};
    vec L[ENTRIES];
    vec D[LARGEST];
    *p = (problem){.size = size};
    for (size_t i = 0; i < size; i++) {
        p->scale[i] = log_uniform_lanes(&source, 1, widest);
        p->x[i] = uniform_lanes(&source, 1, 2) / p->scale[i];
        D[i] = uniform_lanes(&source, 0.5, 2);
        for (size_t lane = 0; lane < LANES; lane++) {
            const int is_negative = size - i <= lane % 3;
            D[i][lane] *= is_negative ? -1 : 1;
            p->negatives[lane] += is_negative;
        }
        for (size_t j = 0; j <= i; j++) {
            L[at2(i, j)] = i == j ? splat(1) : uniform_lanes(&source, -0.3, 0.3);
        }
        for (size_t j = 0; j <= i; j++) {
            for (size_t k = 0; k <= j; k++) {
                p->M[at2(i, j)] += p->scale[i] * p->scale[j] * L[at2(i, k)] * D[k] * L[at2(j, k)];
            }
        }
    }
    for (size_t k = 0; k < size * size; k++) {
        p->b[k / size] += p->M[at2(k / size, k % size)] * p->x[k % size];
    }
}

static void assert_solution(const problem *p, const vec *got, unsigned lanes, const char *way) {
    for (size_t k = 0; k < p->size * LANES; k++) {
        const size_t i = k / LANES;
        const size_t lane = k % LANES;
        if (lanes >> lane & 1) {
            assert_near(got[i][lane], p->x[i][lane], 1e-12 * p->x[i][lane],
                        "%s: entry %zu of %zu, lane %zu", way, i, p->size, lane);
        }
    }
}

START_TEST(it_solves_inverts_and_counts_negative_eigenvalues) {
    problem p;
    vec column[LARGEST];
    pose((size_t)_i, 1e100, &p);
    ck_assert(all(equal(factor(p.M, p.size, column), p.negatives)));
    for (size_t i = 0; i < p.size; i++) {
        column[i] = p.b[i];
    }
    solve(p.M, p.size, column);
    assert_solution(&p, column, ALL_LANES, "solve");
    invert(p.M, p.size);
    multiply(p.M, p.b, p.size, column);
    assert_solution(&p, column, ALL_LANES, "invert");
}
END_TEST

START_TEST(its_step_is_newtons_or_else_downhill) {
    problem p;
    vec diagonal[LARGEST];
    vec scratch[ENTRIES + LARGEST];
    vec step[LARGEST];
    pose((size_t)_i, 1e3, &p);
    for (size_t i = 0; i < p.size; i++) {
        diagonal[i] = p.scale[i] * p.scale[i];
        p.M[at2(i, i)] -= diagonal[i];
    }
    const struct newton_system system = {p.M, diagonal, p.b, p.size, scratch};
    const unsigned convex = lanes_of(solve_downhill(&system, mask_of(ALL_LANES), step));
    ck_assert_uint_eq(convex, lanes_of(equal(p.negatives, zero())));
    assert_solution(&p, step, convex, "Newton's step");
    ck_assert(all(above(dot(step, p.b, p.size), 0)));
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, it_solves_inverts_and_counts_negative_eigenvalues, 1, LARGEST + 1);
    tcase_add_loop_test(tests, its_step_is_newtons_or_else_downhill, 1, LARGEST + 1);
}
