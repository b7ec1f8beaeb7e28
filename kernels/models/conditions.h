/* What a model's coefficients depend on, besides the composition. */
#ifndef FUGAX_KERNELS_MODELS_CONDITIONS_H
#define FUGAX_KERNELS_MODELS_CONDITIONS_H

#include "kernels/simd/simd.h"

struct conditions {
    vec T, inv_T, inv_root_T;
    vec salinity; /* mol/kg; only a model with brine reads it */
};

/* T becomes NaN where either is out of its domain, or so far out that its powers might overflow. */
INLINE struct conditions conditions_of(vec T, vec salinity) {
    mask usable = both(at_most(zero(), salinity), below(salinity, 1e3));
    T = choose(both(between(T, 1e-3, 1e7), usable), T, splat(NAN));
    vec inv_root_T = recip_root(T);
    return (struct conditions){T, inv_root_T * inv_root_T, inv_root_T, magnitude(salinity)};
}

#endif
