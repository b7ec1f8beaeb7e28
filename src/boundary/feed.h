/* Checking what a boundary is asked of: the model and the amounts. */
#ifndef FUGAX_BOUNDARY_FEED_H
#define FUGAX_BOUNDARY_FEED_H

#include <fugax/core.h>

#include "kernels/models/model.h"

/* Refuses a model that has no single limit of stability. `what` names the request. */
fugax_code fgx_require_one_equation(const struct model *model, const char *what,
                                    fugax_error *error);

/* Refuses a model that does not describe vapour and liquid at low pressure. */
fugax_code fgx_require_boiling(const struct model *model, const char *what, fugax_error *error);

/* Turns amounts into mole fractions in place. Returns their total, or NaN if they are invalid. */
double fgx_to_fractions(size_t components, double negative_tolerance, double *n);

#endif
