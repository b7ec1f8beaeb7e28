#include "cholesky.h"

/* Pivots are kept from zero. Those of a Hessian are measured against 1, and those of its inverse
 * may be as small as a trace. */
#define LEAST_STIFFNESS 1e-15
#define LEAST_PIVOT 1e-300

/* Eliminates column k from the rows below it. */
INLINE void eliminate(vec *restrict M, size_t size, size_t k, vec inverse, vec *restrict column) {
    EACH_ROW(
        i, size, if (i > k) {
            vec *row = M + triangle(i);
            column[i] = row[k];
            vec multiplier = row[k] * inverse;
            row[k] = multiplier;
            for (size_t j = k + 1; j <= i; j++) {
                row[j] = nmadd(multiplier, column[j], row[j]);
            }
        });
}

/* With `turn`, negative pivots are made positive. Gives their count. */
INLINE vec factor_sized(vec *restrict M, size_t size, bool turn, vec *restrict column) {
    vec negatives = zero();
    EACH_ROW(k, size, {
        vec pivot = M[triangle(k) + k];
        negatives += choose(above(pivot, 0), zero(), splat(1));
        vec inverse = 1.0 / greater(magnitude(pivot), splat(turn ? LEAST_STIFFNESS : LEAST_PIVOT));
        M[triangle(k) + k] = turn ? inverse : times_sign(inverse, pivot);
        eliminate(M, size, k, M[triangle(k) + k], column);
    });
    return negatives;
}

INLINE void solve_sized(const vec *restrict M, size_t size, vec *restrict b) {
    EACH_ROW(i, size, {
        vec sum = b[i];
        for (size_t j = 0; j < i; j++) {
            sum = nmadd(M[triangle(i) + j], b[j], sum);
        }
        b[i] = sum;
    });
    EACH_ROW(from_end, size, {
        size_t i = size - 1 - from_end;
        vec sum = b[i] * M[triangle(i) + i];
        for (size_t j = size - 1; j > i; j--) {
            sum = nmadd(M[triangle(j) + i], b[j], sum);
        }
        b[i] = sum;
    });
}

vec factor(vec *M, size_t size, vec *column) {
    vec negatives;
    WITH_COUNT(size, negatives = factor_sized(M, COUNT, false, column));
    return negatives;
}

/* M^-1 = X' D^-1 X, with X = L^-1. */
INLINE void invert_factored(vec *restrict M, size_t size) {
    EACH_ROW(i, size, {
        vec *row = M + triangle(i);
        for (size_t j = 0; j < i; j++) {
            vec sum = row[j];
            for (size_t k = j + 1; k < i; k++) {
                sum = madd(row[k], M[triangle(k) + j], sum);
            }
            row[j] = -sum;
        }
    });
    EACH_ROW(k, size, {
        vec *row = M + triangle(k);
        for (size_t i = 0; i < k; i++) {
            vec scaled = row[i] * row[k];
            for (size_t j = 0; j <= i; j++) {
                M[triangle(i) + j] = madd(scaled, row[j], M[triangle(i) + j]);
            }
        }
        for (size_t j = 0; j < k; j++) {
            row[j] *= row[k];
        }
    });
}

void invert(vec *M, size_t size) {
    WITH_COUNT(size, invert_factored(M, COUNT));
}

void multiply(const vec *M, const vec *x, size_t size, vec *product) {
    WITH_COUNT(size, symmetric_times(M, x, COUNT, product));
}

void solve(const vec *M, size_t size, vec *b) {
    WITH_COUNT(size, solve_sized(M, COUNT, b));
}

/* Sets `step` to the solution of (M + diag(boost diagonal)) step = b. */
INLINE mask solve_boosted(const struct newton_system *system, size_t size, vec boost,
                          vec *restrict step) {
    vec local[MOST_UNROLLED * (MOST_UNROLLED + 3) / 2];
    vec *restrict L = IS_UNROLLED(size) ? local : system->scratch;
    const vec *M = system->M;
    EACH_ROW(i, size, {
        for (size_t j = 0; j < i; j++) {
            L[triangle(i) + j] = M[triangle(i) + j];
        }
        L[triangle(i) + i] = madd(boost, system->diagonal[i], M[triangle(i) + i]);
    });
    mask definite = below(factor_sized(L, size, true, L + triangle(size)), 1);
    for (size_t i = 0; i < size; i++) {
        step[i] = system->b[i];
    }
    solve_sized(L, size, step);
    return definite;
}

static mask try_boost(const struct newton_system *system, vec boost, vec *step) {
    mask definite;
    WITH_COUNT(system->size, definite = solve_boosted(system, COUNT, boost, step));
    return definite;
}

mask solve_downhill(const struct newton_system *system, mask lanes, vec *step) {
    enum { MOST_ROUNDS = 12 };
    mask convex = try_boost(system, splat(1), step);
    if (!any(unless(lanes, convex))) {
        return convex;
    }
    /* The step from the turned pivots lies along the downward curve, and so measures it. */
    vec norm = zero();
    for (size_t i = 0; i < system->size; i++) {
        norm = madd(step[i] * system->diagonal[i], step[i], norm);
    }
    vec shift = choose(convex, zero(),
                       greater(2.0 * dot(system->b, step, system->size) / norm, splat(4e-16)));
    for (int round = 1; round <= MOST_ROUNDS; round++) {
        mask short_of = unless(lanes, try_boost(system, 1.0 + shift, step));
        if (!any(short_of)) {
            break;
        }
        shift = choose(short_of, 4.0 * shift, shift);
    }
    return convex;
}
