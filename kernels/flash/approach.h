/* Telling early that a trial phase will end in a phase that is known already, as most do. */
#ifndef FUGAX_KERNELS_FLASH_APPROACH_H
#define FUGAX_KERNELS_FLASH_APPROACH_H

#include "kernels/simd/simd.h"

/* A trial phase in evaluation. */
struct point {
    const vec *lnK, *w, *gradient;
    vec tpd, residual, packing;
    mask at_salt_limit;
};

/* How w lies to a phase x on the tangent plane: the tested phase, or its twin. */
struct approach {
    const vec *x;
    vec distance;   /* sum (w - x) ln(w/x) */
    vec slope;      /* of tpd, times the way from x */
    vec looser;     /* the difference in packing */
    vec off_vertex; /* 0 if tpd is a parabola with its vertex at x */
};

INLINE struct approach approach(const struct point *point, const vec *x, const vec *x_lnK,
                                vec packing, size_t count) {
    struct approach to = {x, zero(), zero(), packing - point->packing, zero()};
    for (size_t i = 0; i < count; i++) {
        vec apart = point->w[i] - x[i];
        to.distance = madd(apart, x_lnK ? point->lnK[i] - x_lnK[i] : point->lnK[i], to.distance);
        to.slope = madd(apart, point->gradient[i], to.slope);
    }
    to.off_vertex = magnitude(madd(splat(2), point->tpd, -to.slope));
    return to;
}

/* The trial will end in that phase if it is close to it, also in packing, and on a steep parabola.
 * Near a critical point the parabola is flat, and Newton's step decides. */
INLINE mask falls_into(struct approach to) {
    mask close = both(below(to.distance, 0.1), less(to.looser * to.looser, 0.25 * to.distance));
    mask steep = less(greater(splat(0.1), 5.0 * to.distance) * to.distance, to.slope);
    return either(both(both(close, steep), less(to.off_vertex, 0.15 * to.slope)),
                  below(to.distance, 1e-13));
}

/* Cuts Newton's step to less than half the way to that phase. A longer one could leap a narrow
 * minimum beside it, as a nearly pure feed has close to its critical point. Gives the lanes where
 * value, slope and curvature all put the vertex at that phase. */
INLINE mask close_in(const struct point *point, struct approach to, const vec *step, size_t count,
                     vec *length) {
    vec closing = zero();
    for (size_t i = 0; i < count; i++) {
        closing = madd(to.x[i] - point->w[i], step[i], closing);
    }
    *length =
        choose(above(closing, 0), lesser(0.45 * to.distance * recip(closing), *length), *length);
    mask close = both(below(to.distance, 0.03), below(magnitude(to.looser), 0.05));
    return both(close, both(less(to.off_vertex, 0.15 * to.slope),
                            less(magnitude(closing - to.distance), 0.25 * to.distance)));
}

#endif
