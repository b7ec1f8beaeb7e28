/* One cell or one curve at a time, and checks of them against the flash. */
#ifndef TESTS_BOUNDARY_HELPERS_H
#define TESTS_BOUNDARY_HELPERS_H

#include "support/support.h"

#include <stdbool.h>

/* Throughout, amounts n may be NULL for the fluid's feed. */

enum { LITERATURE_FLUIDS = 8 };
extern const char *const literature[LITERATURE_FLUIDS];

/* Two components of the built-in table, in equal amounts. */
fugax_fluid *binary(const char *eos, const char *first, const char *second, double kij);

typedef struct saturation {
    uint8_t status;
    double T, P, kind;
    double x[FUGAX_MAX_COMPONENTS];
} saturation;

/* `given` is "T" or "P". */
saturation saturate(const fugax_fluid *fluid, const double *n, const char *given, double value,
                    fugax_branch branch);

typedef struct critical {
    uint8_t status;
    double T, P, V;
} critical;

critical critical_point(const fugax_fluid *fluid, const double *n);

typedef struct curve {
    fugax_curve *owner;
    size_t points;
    const double *line, *kind, *T, *P, *V, *vapor_fraction, *x;
    const uint8_t *status;
    const char *warning; /* the first, or NULL */
} curve;

/* The options' size is set here. Release the owner. */
curve envelope(const fugax_fluid *fluid, const double *n, fugax_curve_options options);
curve spinodal(const fugax_fluid *fluid, const double *n, fugax_curve_options options);

size_t count_kind(const curve *points, fugax_kind kind);

/* The index of the one point of a kind. */
size_t only(const curve *points, fugax_kind kind);

/* An output of the flash that has one entry. */
double flashed(const fugax_fluid *fluid, const double *n, double P, double T, const char *output);

bool splits(const fugax_fluid *fluid, const double *n, double P, double T);

/* Fails unless x sums to 1 and has the fugacities of the feed. */
void assert_equilibrium(const fugax_fluid *fluid, const double *n, double P, double T,
                        const double *x);

#endif
