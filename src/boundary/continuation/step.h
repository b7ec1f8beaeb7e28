/* One step of continuation: predicting, correcting, and crossing a critical point. */
#ifndef FUGAX_BOUNDARY_CONTINUATION_STEP_H
#define FUGAX_BOUNDARY_CONTINUATION_STEP_H

#include "boundary/continuation/path.h"

/* The last two points stepped to are the path's SPARE_BEFORE and SPARE_NOW. */
struct step_control {
    double length; /* of the next step, in all variables together */
    bool has_before;
};

struct step_control fgx_step_begin(struct path *path, const struct point *start);

/* Appends the next point to the path, after the critical point if the step passed one. False if
 * no step succeeds. */
bool fgx_step(struct path *path, struct step_control *control);

#endif
