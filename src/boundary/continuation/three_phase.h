/* Three-phase points, where one incipient phase's boundary gives way to another's. */
#ifndef FUGAX_BOUNDARY_CONTINUATION_THREE_PHASE_H
#define FUGAX_BOUNDARY_CONTINUATION_THREE_PHASE_H

#include "boundary/continuation/path.h"

/* Ends the path at the three-phase point before an unstable point, and adds the same place as the
 * first point of the other phase's boundary. On failure, the path ends with the unstable point. */
bool fgx_pass_three_phase_point(struct path *path, size_t unstable);

#endif
