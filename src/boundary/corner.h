/* Three-phase points, where one incipient phase's boundary gives way to another's. */
#ifndef FUGAX_BOUNDARY_CORNER_H
#define FUGAX_BOUNDARY_CORNER_H

#include "boundary/trace.h"

/* Ends the path at the three-phase point before an unstable point, and adds the same place as the
 * first point of the other phase's boundary. On failure, the path ends with the unstable point. */
bool fgx_turn_corner(struct tracer *tracer, size_t unstable);

#endif
