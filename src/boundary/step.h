/* One step of continuation: predicting, correcting, and crossing a critical point. */
#ifndef FUGAX_BOUNDARY_STEP_H
#define FUGAX_BOUNDARY_STEP_H

#include "boundary/trace.h"

/* The last two points stepped to are the tracer's SPARE_BEFORE and SPARE_NOW. */
struct pace {
    double length; /* of the next step, in all variables together */
    bool has_before;
};

struct pace fgx_step_begin(struct tracer *tracer, const struct point *start);

/* Appends the next point to the path, after the critical point if the step passed one. False if
 * no step succeeds. */
bool fgx_step(struct tracer *tracer, struct pace *pace);

#endif
