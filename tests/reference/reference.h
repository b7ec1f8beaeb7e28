/* Every output of fugax_eval, by central differences of the Helmholtz energy in quadruple
 * precision. No derivative of a model is written down, so none can share a slip with a kernel. */
#ifndef TESTS_REFERENCE_H
#define TESTS_REFERENCE_H

#include "model.h"

#include <fugax/fluid.h>

typedef struct reference reference;

/* One cell, given by its pressure or its volume, at the model's salinity. Release it with free. */
reference *reference_at_pressure(const model *fluid, fugax_phase phase, double P, double T,
                                 const double *n);
reference *reference_at_volume(const model *fluid, fugax_phase phase, double V, double T,
                               const double *n);

/* One entry of an output; `index` holds a component for each of its indices. */
double reference_entry(reference *cell, const char *output, const size_t *index);

/* The size that an output has by its dimensions, such as n R T / V for A_V. It is 0 for an output
 * that never crosses zero. */
double reference_scale(reference *cell, const char *output);

#endif
