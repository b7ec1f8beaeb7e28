/* A saturation point beside free water, and Newton's method for it.
 *
 * The feed z holds a phase x and the fraction beta of an aqueous phase w, and the phase y is about
 * to appear. Without free water, x is the feed. */
#ifndef FUGAX_BOUNDARY_SATURATION_WET_POINT_H
#define FUGAX_BOUNDARY_SATURATION_WET_POINT_H

#include "boundary/equilibrium/point.h"

enum role { SATURATED, INCIPIENT, FREE_WATER, ROLES }; /* x, y and w */

struct wet_phase {
    double x[FUGAX_MAX_COMPONENTS];
    double reduced_density;
    bool is_aqueous;
};

struct wet_point {
    const double *z;
    size_t fixed;   /* LN_T or LN_P */
    double X[2];    /* ln T and ln P */
    double outward; /* the sign of the way to fewer phases, along the free one of the two */
    bool has_water;
    double beta, rest; /* rest is 1 - beta, which keeps its digits where nearly all is water */
    struct wet_phase phases[ROLES];

    fugax_phase roots[ROLES];
    double ln_K[ROLES][FUGAX_MAX_COMPONENTS]; /* against x */
    double residual;
};

/* One phase at a time, from eval. `slope` is by the free one of T and P. */
struct wet_solver {
    struct sampler *sampler; /* for its model, its memory and its error */
    struct prepared roots[FUGAX_PHASE_AQUEOUS + 1];
    double T, P, salinity, V;
    double n[FUGAX_MAX_COMPONENTS], lnphi[FUGAX_MAX_COMPONENTS], slope[FUGAX_MAX_COMPONENTS];
    double *lnphi_n, *system;
};

/* `solver` starts zeroed, and stays where it is. Release it even if this fails. */
bool fgx_wet_solver_init(struct wet_solver *solver, struct sampler *sampler, size_t fixed);
void fgx_wet_solver_release(struct wet_solver *solver);

/* Chooses the roots and ln K from the point's phases, which need not be in equilibrium. */
bool fgx_wet_start(struct wet_solver *solver, struct wet_point *point);

/* True if it converged to a point that faces outward, where y is not aqueous. Otherwise the point
 * is the first iterate that would do and is solved to round-off, or else the one of least residual,
 * or has an infinite residual. */
bool fgx_wet_converge(struct wet_solver *solver, struct wet_point *point);

/* Sets `point` to the polynomial through some points of a line, at a value of the fixed variable.
 * It takes all else from the last. */
void fgx_wet_estimate(const struct model *model, const struct wet_point *known, size_t count,
                      double given, struct wet_point *point);

/* How far two phases differ: 0 at a critical point, 1 and more far from one. */
double fgx_wet_separation(size_t components, const struct wet_phase *a, const struct wet_phase *b);

/* b/v of a composition with a molar volume. A corrected brine's may exceed 1. */
double fgx_density_at_volume(const struct model *model, const double *x, double V);

#endif
