/* The fractions L and V of two phases with y = K x, after Rachford and Rice (J. Pet. Technol. 4
 * (1952) 19):   sum z_i (K_i - 1)/(L + V K_i) = 0.
 *
 * The unknown is the smaller fraction m, so that either keeps its relative precision:
 *
 *   f(m) = sum z_i c_i/(a_i + m c_i),   (a, c) = (1, K - 1) for m = V, and (K, 1 - K) for m = L
 *
 * No denominator cancels for m in [0, 1/2]. */
#ifndef FUGAX_KERNELS_FLASH_SPLIT_RACHFORD_RICE_H
#define FUGAX_KERNELS_FLASH_SPLIT_RACHFORD_RICE_H

#include "kernels/flash/tolerances.h"
#include "kernels/simd/simd.h"

struct fractions {
    vec V, L;
    mask inside; /* lanes where both are positive; the others' fractions mean nothing */
};

/* The search for m, between f's nearest poles. */
struct interval {
    mask for_L;
    vec m, low, high;
    vec left_pole, right_pole;
};

INLINE mask open_bracket(const vec *z, const vec *K, size_t count, vec guess_V, vec guess_L,
                         struct interval *search) {
    vec at_0 = zero();
    vec at_half = zero();
    vec at_1 = zero();
    vec least = K[0];
    vec most = K[0];
    for (size_t i = 0; i < count; i++) {
        vec term = z[i] * (K[i] - 1.0);
        vec shared = term * recip(madd(K[i], K[i], K[i]));
        at_0 += term;
        at_half = madd(shared, K[i], at_half);
        at_1 = madd(shared, K[i] + 1.0, at_1);
        least = lesser(K[i], least);
        most = greater(K[i], most);
    }
    mask for_L = above(at_half, 0);
    vec f_0 = choose(for_L, -at_1, at_0);
    vec pole_of_most = recip(1.0 - most);
    vec pole_of_least = recip(1.0 - least);
    vec guess = choose(for_L, guess_L, guess_V);
    vec secant = 0.5 * f_0 / madd(splat(2), magnitude(at_half), f_0);
    *search = (struct interval){for_L,
                                choose(between(guess, 0, 0.5), guess, secant),
                                zero(),
                                splat(0.5),
                                choose(for_L, -least * pole_of_least, pole_of_most),
                                choose(for_L, -most * pole_of_most, pole_of_least)};
    return above(f_0, 0);
}

/* Newton's method on f times the distances to both poles (Leibovici and Neoschil 1992), which is
 * nearly straight. If that leaves the bracket, on f times the distance to the left pole, which is
 * concave, so that it cannot overshoot from the right. Gives the lanes that have converged. */
INLINE mask narrow_bracket(const vec *z, const vec *K, size_t count, mask going,
                           struct interval *search) {
    vec m = search->m;
    vec V = choose(search->for_L, 1.0 - m, m);
    vec L = choose(search->for_L, m, 1.0 - m);
    vec f = zero();
    vec slope = zero();
    vec size = zero();
    for (size_t i = 0; i < count; i++) {
        vec ratio = (K[i] - 1.0) * recip(madd(V, K[i], L));
        vec term = z[i] * ratio;
        f += term;
        size += magnitude(term);
        slope = nmadd(term, ratio, slope);
    }
    f = choose(search->for_L, -f, f);
    search->low = choose(above(f, 0), m, search->low);
    search->high = choose(below(f, 0), m, search->high);
    vec left = m - search->left_pole;
    vec right = search->right_pole - m;
    vec next = m - f * (left * right) / madd(slope, left * right, f * (right - left));
    mask within = both(less(search->low, next), at_most(next, search->high));
    if (any(unless(going, within))) {
        vec concave = nmadd(f * left, recip(madd(slope, left, f)), m);
        mask usable = both(less(search->low, concave), at_most(concave, search->high));
        next = choose(within, next, choose(usable, concave, 0.5 * (search->low + search->high)));
    }
    mask at_noise = at_most(magnitude(f), SUM_ROUND_OFF * size);
    search->m = choose(unless(going, at_noise), next, m);
    return either(at_noise, both(within, less(magnitude(next - m), LAST_FRACTION_STEP * m)));
}

/* One vector's problem. Its fractions are a guess at first, which may be 0. */
struct rachford_rice {
    const vec *z, *K;
    mask active;
    struct fractions fractions;
};

/* Solves up to STRIP problems in step, so that their chains of operations overlap. */
INLINE void solve_rachford_rice(struct rachford_rice *problems, size_t length, size_t count) {
    enum { MOST_STEPS = 100 };
    struct interval searches[STRIP];
    mask going[STRIP];
    mask any_going = no_lanes();
#pragma GCC unroll 1
    for (size_t k = 0; k < length; k++) {
        struct fractions *fractions = &problems[k].fractions;
        fractions->inside = open_bracket(problems[k].z, problems[k].K, count, fractions->V,
                                         fractions->L, &searches[k]);
        going[k] = both(problems[k].active, fractions->inside);
        any_going = either(any_going, going[k]);
    }
    for (int step = 0; any(any_going) && step < MOST_STEPS; step++) {
        any_going = no_lanes();
#pragma GCC unroll 1
        for (size_t k = 0; k < length; k++) {
            going[k] = unless(going[k], narrow_bracket(problems[k].z, problems[k].K, count,
                                                       going[k], &searches[k]));
            any_going = either(any_going, going[k]);
        }
    }
    for (size_t k = 0; k < length; k++) {
        vec m = searches[k].m;
        mask for_L = searches[k].for_L;
        problems[k].fractions.V = choose(for_L, 1.0 - m, m);
        problems[k].fractions.L = choose(for_L, m, 1.0 - m);
        problems[k].fractions.inside = unless(problems[k].fractions.inside, going[k]);
    }
}

#endif
