/* The smooth arc between two neighbouring points of a line. */
#ifndef FUGAX_BOUNDARY_ARC_H
#define FUGAX_BOUNDARY_ARC_H

#include "boundary/point.h"

static inline double *tangent_of(const struct solver *solver, struct point *point) {
    return point->X + solver->size;
}

/* The variable from `first` on in which a point's tangent is largest. */
size_t fgx_steepest(const struct solver *solver, const struct point *point, size_t first);

double fgx_distance(const struct solver *solver, const struct point *a, const struct point *b);

/* Whether a converged point has one phase on the side that its line should. It has not between the
 * two cusps of a loop. */
bool fgx_faces_outward(const struct solver *solver, const struct point *point);

void fgx_reverse_tangent(const struct solver *solver, struct point *point);

/* Cubic interpolation, from a at 0 to b at 1 and beyond, of the variables and the tangent. */
void fgx_arc_estimate(const struct solver *solver, const struct point *a, const struct point *b,
                      double fraction, struct point *point);

/* Solves an estimate with one variable held, and turns its tangent the way of `like`'s. */
bool fgx_arc_correct(struct solver *solver, struct point *point, size_t fixed,
                     const struct point *like);

/* The line's point at a fraction of the arc. */
bool fgx_arc_point(struct solver *solver, const struct point *a, const struct point *b,
                   double fraction, struct point *point);

/* The fraction of the arc at which entry `index` of X is estimated to pass `value`. */
double fgx_arc_fraction(const struct solver *solver, const struct point *a, const struct point *b,
                        size_t index, double value);

/* Finds where entry `index` of X, a variable or a part of the tangent, passes `value` on the arc.
 * `spare` has room for two points. */
bool fgx_arc_locate(struct solver *solver, const struct point *a, const struct point *b,
                    size_t index, double value, void *spare, struct point *point);

#endif
