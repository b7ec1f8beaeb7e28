#include "fractions.h"

#include <fugax/cells.h>

#include "kernels/flash/tolerances.h"
#include "kernels/numerics/cholesky.h"

enum { MOST_STEPS = 200, MOST = FUGAX_MAX_PHASES };

/* Newton's step lowers Q as long as no t_i falls by more than 0.68 of itself. */
#define DEEPEST_FALL 0.6

/* From this sum of x on, a phase is so far below its fraction that Newton's method would only
 * double it. */
#define FAR_BELOW 2.0

/* The sums of x are 1 to this, and a phase enters only beyond it. */
#define BALANCED 2e-15

/* With more phases than components the Hessian is singular. This share more on its diagonal sends
 * the step along the flat direction, until a phase vanishes. */
#define REGULARISATION 1e-14

struct expansion {
    vec sums[MOST]; /* of x: 1 less the gradient */
    vec hessian[MOST * (MOST + 1) / 2];
};

INLINE vec t_of(const struct fraction_problem *problem, size_t phases, const vec *fractions,
                size_t i) {
    vec t = fractions[0] * problem->K[0][i];
    for (size_t k = 1; k < phases; k++) {
        t = madd(fractions[k], problem->K[k][i], t);
    }
    return t;
}

INLINE struct expansion expand(const struct fraction_problem *problem, size_t phases,
                               const vec *fractions) {
    const double largest_ratio = 1e140; /* whose square is still a number */
    struct expansion Q = {0};
    for (size_t i = 0; i < problem->count; i++) {
        vec inv_t = recip(t_of(problem, phases, fractions, i));
        vec ratios[MOST];
        for (size_t k = 0; k < phases; k++) {
            ratios[k] = lesser(splat(largest_ratio), problem->K[k][i] * inv_t);
            vec x = problem->z[i] * ratios[k];
            Q.sums[k] += x;
            for (size_t l = 0; l <= k; l++) {
                Q.hessian[at2(k, l)] = madd(x, ratios[l], Q.hessian[at2(k, l)]);
            }
        }
    }
    return Q;
}

/* Newton's step for the phases that are there, cut short at a bound. Gives its relative size. */
INLINE vec newton_step(const struct fraction_problem *problem, size_t phases, struct expansion *Q,
                       const vec *fractions, vec *next) {
    vec step[MOST];
    vec column[MOST];
    for (size_t k = 0; k < phases; k++) {
        mask there = above(fractions[k], 0);
        step[k] = choose(there, Q->sums[k] - 1.0, zero());
        for (size_t l = 0; l < phases; l++) {
            vec *entry = &Q->hessian[at2(k, l)];
            *entry = choose(there, l == k ? *entry * (1 + REGULARISATION) : *entry, splat(l == k));
        }
    }
    factor(Q->hessian, phases, column);
    solve(Q->hessian, phases, step);
    vec deepest = splat(DEEPEST_FALL);
    for (size_t i = 0; i < problem->count; i++) {
        vec fall = -t_of(problem, phases, step, i) * recip(t_of(problem, phases, fractions, i));
        deepest = choose(above(problem->z[i], ABSENT), greater(fall, deepest), deepest);
    }
    vec length = DEEPEST_FALL / deepest;
    vec to_zero[MOST];
    vec size = zero();
    for (size_t k = 0; k < phases; k++) {
        to_zero[k] = choose(below(step[k], 0), -fractions[k] / step[k], splat(INFINITY));
        length = lesser(to_zero[k], length);
        size =
            choose(above(fractions[k], 0), greater(magnitude(step[k]) / fractions[k], size), size);
    }
    for (size_t k = 0; k < phases; k++) {
        next[k] = choose(at_most(to_zero[k], length), zero(), madd(length, step[k], fractions[k]));
    }
    return size;
}

INLINE mask minimise(const struct fraction_problem *problem, size_t phases, mask lanes,
                     vec *fractions) {
    mask going = lanes;
    mask at_rest = no_lanes(); /* the phases that are there have converged */
    for (int count = 0; any(going) && count < MOST_STEPS; count++) {
        struct expansion Q = expand(problem, phases, fractions);
        vec worst = zero();
        for (size_t k = 0; k < phases; k++) {
            worst =
                choose(above(fractions[k], 0), greater(magnitude(Q.sums[k] - 1.0), worst), worst);
        }
        at_rest = either(at_rest, below(worst, BALANCED));

        /* Newton's step for 1/sum = 1 in one fraction never overshoots. */
        mask raised = no_lanes();
        vec raise[MOST];
        for (size_t k = 0; k < phases; k++) {
            mask enters = both(equal(fractions[k], zero()), above(Q.sums[k], 1 + 2 * BALANCED));
            mask rises =
                either(above(Q.sums[k], FAR_BELOW), count == 0 ? enters : both(enters, at_rest));
            raise[k] =
                choose(rises, (Q.sums[k] - 1.0) * (Q.sums[k] / Q.hessian[at2(k, k)]), zero());
            raised = either(raised, rises);
        }
        going = unless(going, unless(at_rest, raised));
        if (!any(going)) {
            break;
        }
        vec next[MOST];
        vec size = newton_step(problem, phases, &Q, fractions, next);
        for (size_t k = 0; k < phases; k++) {
            fractions[k] =
                choose(going, choose(raised, fractions[k] + raise[k], next[k]), fractions[k]);
        }
        at_rest = unless(negate(above(size, LAST_FRACTION_STEP)), raised);
    }
    return unless(lanes, going);
}

mask find_fractions(const struct fraction_problem *problem, mask lanes, vec *fractions) {
    return problem->phases == 3 ? minimise(problem, 3, lanes, fractions)
                                : minimise(problem, MOST, lanes, fractions);
}
