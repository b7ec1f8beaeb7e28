/* What a model's coefficients depend on, besides the composition. */
#ifndef FUGAX_KERNELS_MODELS_CONDITIONS_H
#define FUGAX_KERNELS_MODELS_CONDITIONS_H

#include "kernels/simd/simd.h"

struct temperature {
    vec T, inv_T, inv_root_T;
};

/* All NaN where T is not positive, or so far out that its powers might overflow. */
INLINE struct temperature temperature_of(vec T) {
    T = choose(between(T, 1e-3, 1e7), T, splat(NAN));
    vec inv_root_T = recip_root(T);
    return (struct temperature){T, inv_root_T * inv_root_T, inv_root_T};
}

struct conditions {
    struct temperature t;
    vec salinity; /* mol/kg; only models with brine read it */

    /* Thermal coefficients of order 1 then carry their derivative by the salinity in place of that
     * by T, and so do the mixture's d and d_n. */
    bool along_salinity;
};

#endif
