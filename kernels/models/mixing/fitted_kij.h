/* The kij that depend on T. */
#ifndef FUGAX_KERNELS_MODELS_MIXING_FITTED_KIJ_H
#define FUGAX_KERNELS_MODELS_MIXING_FITTED_KIJ_H

#include "kernels/models/salt.h"
#include "mixture.h"

INLINE struct series fitted_kij(const struct fitted_pair *pair, vec T) {
    const double c[] = {pair->k0, pair->k1, pair->k2};
    struct series k = series_polynomial(T, c, 3);
    if (pair->scale != 0) {
        struct series exponent = {{pair->rate * T, splat(pair->rate), zero()}};
        k = series_madd(splat(pair->scale), series_exp(exponent), k);
    }
    return k;
}

/* A solute's kij with water in brine, or its derivative `by_salinity`. */
static inline struct series aqueous_kij(const struct aqueous_pair *pair,
                                        const struct conditions *at, bool by_salinity) {
    vec c[3];
    for (size_t k = 0; k < 3; k++) {
        c[k] = !by_salinity            ? salt_value(pair->k[k], at->salinity)
               : pair->k[k].slope != 0 ? salt_slope(pair->k[k], at->salinity)
                                       : zero();
    }
    struct series k = {
        {madd(madd(c[2], at->T, c[1]), at->T, c[0]), madd(2.0 * c[2], at->T, c[1]), 2.0 * c[2]}};
    if (pair->scale != 0) {
        struct series exponent = {
            {pair->rate * at->T + pair->salt_rate * at->salinity, splat(pair->rate), zero()}};
        k = series_madd(splat(pair->scale * (by_salinity ? pair->salt_rate : 1)),
                        series_exp(exponent), k);
    }
    return k;
}

#endif
