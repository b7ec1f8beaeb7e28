/* Building the curve that an envelope or a spinodal returns. */
#ifndef FUGAX_BOUNDARY_CURVE_H
#define FUGAX_BOUNDARY_CURVE_H

#include <fugax/boundary.h>

#include "kernels/model.h"

/* A call's arguments, checked and with the defaults filled in. */
struct curve_request {
    const fugax_fluid *fluid;
    const struct model *model;
    fugax_curve_options options;
    double total;
    double z[FUGAX_MAX_COMPONENTS];
};

/* Also sets *curve to NULL. */
fugax_code fgx_curve_request(const fugax_fluid *fluid, const double *n,
                             const fugax_curve_options *options, fugax_curve **curve,
                             struct curve_request *request, fugax_error *error);

struct curve_point {
    size_t line;
    fugax_kind kind;
    fugax_status status;
    double T, P;
    double V;              /* spinodal */
    double vapor_fraction; /* envelope */
    const double *incipient;
};

/* An envelope if it has `components`, else a spinodal. NULL if there is no memory. */
fugax_curve *fgx_curve_create(size_t components);

/* These two remember a failed allocation for fgx_curve_finish. A format must not depend on the
 * locale, as a decimal point does. */
void fgx_curve_add(fugax_curve *curve, const struct curve_point *point);
__attribute__((format(printf, 2, 3))) void fgx_curve_warn(fugax_curve *curve, const char *format,
                                                          ...);

#define STILL_OPEN "it is still open at the highest pressure asked for"

/* Warns that a line stops at a place, for a reason that completes the sentence. */
void fgx_curve_warn_stop(fugax_curve *curve, size_t line, double T, double P, const char *reason);

/* Hands the curve over, or frees it if it is NULL or incomplete or `failure` has an error. */
fugax_code fgx_curve_finish(fugax_curve *curve, const fugax_error *failure, fugax_curve **result,
                            fugax_error *error);

#endif
