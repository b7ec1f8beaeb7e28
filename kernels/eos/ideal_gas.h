/* The components as ideal gases, from their heat capacity polynomials. */
#ifndef FUGAX_KERNELS_EOS_IDEAL_GAS_H
#define FUGAX_KERNELS_EOS_IDEAL_GAS_H

#include "kernels/models/mixing/mixture.h"

#define REFERENCE_T 298.15
#define REFERENCE_P 1e5

struct ideal_gas {
    vec cp, h;
};

/* A mixture of fixed composition as one gas. */
struct mean_gas {
    const vec *cp; /* [cp_terms] */
    vec *weights;  /* scratch of that size */
    vec h0, s0;
};

struct caloric {
    vec cp, h, s; /* s at the reference pressure, and without mixing */
};

#define mix_mean_gas KERNEL(mix_mean_gas)
#define mean_caloric KERNEL(mean_caloric)
#define mix_ideal_gases KERNEL(mix_ideal_gases)
#define ideal_gas_entropies KERNEL(ideal_gas_entropies)

/* Gives the mixture's molar cp and h, and sets each component's h.
 * `weights` is scratch for 2 cp_terms vectors. */
struct ideal_gas mix_ideal_gases(const struct model *model, vec T, const vec *x, vec *weights,
                                 vec *h_n);

/* Sets each component's s at the reference pressure. */
void ideal_gas_entropies(const struct model *model, vec T, vec *weights, vec *s_n);

/* The gas lives in `room`, of 2 cp_terms vectors. */
struct mean_gas mix_mean_gas(const struct model *model, const vec *x, vec *room);
struct caloric mean_caloric(const struct model *model, const struct mean_gas *gas, vec T);

#endif
