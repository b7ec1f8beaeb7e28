/* The whole boundary of a feed's one-phase region. */
#ifndef FUGAX_BOUNDARY_OUTLINE_H
#define FUGAX_BOUNDARY_OUTLINE_H

#include "boundary/trace.h"

/* Pa: every fluid's dew point is easy to find at this pressure. */
#define LOW_PRESSURE 1e5

/* Replaces the tracer's path by the boundary of mole fractions z, which must outlive it. False if
 * some of the boundary may be missing. */
bool fgx_outline(struct tracer *tracer, const double *z);

/* Replaces the path by a line of constant vapour fraction. False if it finds no start. */
bool fgx_quality_line(struct tracer *tracer, const double *z, double vapor_fraction);

/* Finds the outermost place on the path where `axis` has a value and one phase lies further
 * `outward` (1 or -1) along the other axis. The status is OK, NONE or NOT_CONVERGED. */
fugax_status fgx_outline_crossing(struct tracer *tracer, size_t axis, double value, double outward,
                                  struct point *point);

#endif
