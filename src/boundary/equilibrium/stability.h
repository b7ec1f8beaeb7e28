/* Whether a point lies on the boundary of the one-phase region, or inside it: the tangent-plane
 * test of Michelsen (Fluid Phase Equilib. 9 (1982) 1). */
#ifndef FUGAX_BOUNDARY_EQUILIBRIUM_STABILITY_H
#define FUGAX_BOUNDARY_EQUILIBRIUM_STABILITY_H

#include "boundary/equilibrium/point.h"

enum verdict {
    STABLE,
    SPLITS, /* the sampler's cell of the same index holds the trial phase */
    UNDECIDED
};

/* Tests the stability of phase x at each point's T and P. At a converged point, y does not count
 * as a split, and x must have the volume of least Gibbs energy to be STABLE. */
void fgx_test_stability(struct solver *solver, struct point *const *points, size_t count,
                        enum verdict *verdicts);

#endif
