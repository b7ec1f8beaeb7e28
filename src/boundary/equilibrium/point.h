/* A point of two-phase equilibrium, and the workspace in which such points are solved.
 *
 * The feed z splits into phases x and y, with the fraction beta in y and y_i = K_i x_i. On a phase
 * boundary beta is 0: x is the feed and y the incipient phase. Volumes are variables, so no root
 * is ever chosen, and pure components and azeotropes need no equations of their own. */
#ifndef FUGAX_BOUNDARY_EQUILIBRIUM_POINT_H
#define FUGAX_BOUNDARY_EQUILIBRIUM_POINT_H

#include <fugax/boundary.h>

#include <math.h>

#include "boundary/sampler.h"
#include "kernels/models/phase_names.h"

/* Indices of the variables. With f a phase's molar volume less its covolume, LN_FREE is ln f_x and
 * GAP is ln(f_y/f_x). GAP and the ln K_i after it all vanish at a critical point. */
enum { LN_T, LN_P, LN_FREE, GAP, LN_K, MAX_VARIABLES = LN_K + FUGAX_MAX_COMPONENTS };

enum progress { RUNNING, CONVERGED, FAILED };

enum landmark { PLAIN, CRITICAL_POINT, T_MAXIMUM, P_MAXIMUM };

/* Why a line ends at a point. */
enum ending { GOES_ON, AT_MIN_P, AT_MAX_P, AT_MIN_T, AT_CRITICAL_POINT, STALLED };

struct point {
    const double *z;
    double beta;

    size_t fixed; /* the variable that Newton's method holds */
    enum progress progress;
    int iterations;
    double residual;   /* the largest, at the last iterate */
    double separation; /* how far the phases differ: 0 at a critical point, 1 far from one */
    double slope[2];   /* of y's tangent-plane distance by LN_T and LN_P: towards one phase */

    /* On a path. */
    enum landmark landmark;
    enum ending ending;
    bool joined;       /* a smooth segment leads here from the point before */
    bool interpolated; /* too near a critical point for Newton's method */
    bool metastable;   /* the feed already splits into another phase */
    double side;       /* 1 if one phase lies to the right in the T-P plane, else -1 */

    double X[]; /* the variables, then the unit tangent of the line */
};

/* What Newton's method knows of a point before its two phases are sampled. */
struct composed {
    double imbalance;      /* ln(sum y/sum x) before scaling */
    double free_volume[2]; /* of x and y */
    double *response;      /* d ln y_i/d ln K_i before scaling */
};

struct solver {
    struct sampler sampler;
    size_t size;               /* variables */
    size_t point_bytes;        /* of a point with its variables and tangent */
    double *system;            /* Newton's: a row per equation, of the Jacobian and the residual */
    struct composed *composed; /* for each pair of the sampler's cells that gets Hessians */
};

/* For up to `points` points at once. Release the solver even if this fails. */
bool fgx_solver_init(struct solver *solver, const fugax_fluid *fluid, size_t points);
void fgx_solver_release(struct solver *solver);

static inline struct point *point_at(const struct solver *solver, void *array, size_t index) {
    return (struct point *)((char *)array + index * solver->point_bytes);
}

static inline double *tangent_of(const struct solver *solver, struct point *point) {
    return point->X + solver->size;
}

static inline size_t other_axis(size_t axis) {
    return axis == LN_T ? LN_P : LN_T;
}

/* Never overflows. */
static inline double bounded_exp(double exponent) {
    const double largest = 700;
    return exp(exponent < largest ? exponent : largest);
}

void fgx_point_copy(const struct solver *solver, struct point *to, const struct point *from);

/* Writes the mole fractions of both phases and, unless it is NULL, `response`: each
 * d ln y_i/d ln K_i before scaling. Returns ln(sum y/sum x) before scaling, 0 at a solution. */
double fgx_point_phases(const struct solver *solver, const struct point *point, double *x,
                        double *y, double *response);

/* Sets a cell of the sampler to the T, the P and phase x (0) or y (1) of a point. */
void fgx_load_phase(struct solver *solver, const struct point *point, size_t which, size_t cell);

/* The logarithm of a sampled root's free volume. */
double fgx_sampled_ln_free(const struct solver *solver, size_t cell);

/* The least molar volume of a composition: its covolume less its volume shift. */
double fgx_least_volume(const struct model *model, const double *x);

/* Li's temperature, sum(x Vc Tc)/sum(x Vc). */
double fgx_pseudocritical_T(const struct model *model, const double *x);

/* A phase's covolume over its unshifted volume: b/v. */
double fgx_reduced_density(const struct model *model, const double *x, double ln_free);

/* What names a phase that is not a brine. */
struct phase_marks fgx_phase_marks(const struct model *model, const double *x,
                                   double reduced_density);

/* Bubble if the flash would call the second of two phases vapour, and else dew. */
fugax_kind fgx_kind_of(const struct model *model, size_t max_phases, double T,
                       const struct phase_marks phases[2]);

/* Bubble if y is the vapour, dew if it is the liquid, or pure. Writes y. */
fugax_kind fgx_point_kind(const struct solver *solver, const struct point *point, double *y);

bool fgx_is_pure(size_t components, const double *z);

#endif
