/* The components as ideal gases, from their heat capacity polynomials. */
#ifndef FUGAX_KERNELS_IDEAL_GAS_H
#define FUGAX_KERNELS_IDEAL_GAS_H

#include "mixing/mixture.h"

#define REFERENCE_T 298.15
#define REFERENCE_P 1e5

#define ideal_gas_weights KERNEL(ideal_gas_weights)

/* cp, h - h0 and s - s0 at the reference pressure are each a sum over a component's coefficients.
 * This sets the weights of those sums, cp_terms of each. */
void ideal_gas_weights(const struct model *model, vec T, vec *cp, vec *h, vec *s);

INLINE vec ideal_gas_sum(const struct model *model, size_t component, const vec *weights) {
    return average(weights, model->cp + component * model->cp_terms, model->cp_terms);
}

#endif
