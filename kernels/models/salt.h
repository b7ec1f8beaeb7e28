/* Salt as a parameter: terms in the salinity m. */
#ifndef FUGAX_KERNELS_MODELS_SALT_H
#define FUGAX_KERNELS_MODELS_SALT_H

#include "kernels/simd/simd.h"
#include "parameters.h"

/* A power below 1 has an infinite slope at 0. Below this salinity, its slope here stands in. */
#define LEAST_SLOPED_SALINITY 1e-3

INLINE vec salinity_power(vec m, double exponent) {
    if (exponent == 0 || exponent == 1 || exponent == 2) {
        return exponent == 0 ? splat(1) : exponent == 1 ? m : m * m;
    }
    return choose(above(m, 0), exponential(exponent * logarithm(m)), zero());
}

INLINE vec salt_value(struct salt_term term, vec m) {
    return madd(splat(term.slope), salinity_power(m, term.exponent), splat(term.constant));
}

INLINE vec salt_slope(struct salt_term term, vec m) {
    m = term.exponent < 1 ? greater(splat(LEAST_SLOPED_SALINITY), m) : m;
    return term.slope * term.exponent * salinity_power(m, term.exponent - 1);
}

#endif
