/* An addition to the Gibbs energy of the aqueous phase, G += sum of n_i g_i(T, P, salinity), which
 * mends its volume and heat capacity and keeps every identity. With it, the salt has a mass. */
#ifndef FUGAX_KERNELS_MODELS_CORRECTION_H
#define FUGAX_KERNELS_MODELS_CORRECTION_H

#include "mixing/mixture.h"
#include "salt.h"

enum { MOST_CORRECTED = 2, PRESSURE_ORDERS = 4 };

/* One component's g in J/mol, and its derivative by the salinity: series in T, by their order in P.
 */
struct correction_term {
    size_t component;
    struct series g[PRESSURE_ORDERS], g_m[2];
};

struct correction {
    size_t count;
    struct correction_term terms[MOST_CORRECTED];
    vec salt_mass, salt_mass_m; /* kg per mole of water, and its derivative by the salinity */
};

#define find_correction KERNEL(find_correction)

/* All is zero in the lanes that are not `aqueous`. Without `slopes`, only each g itself is set. */
void find_correction(const struct model *model, const struct conditions *at, vec P, mask aqueous,
                     bool slopes, struct correction *correction);

/* h = g - T dg/dT, to the first order in T. */
INLINE struct series enthalpy_of_gibbs(struct series g, const struct conditions *at) {
    return (struct series){{nmadd(at->T, g.by[1], g.by[0]), -at->T * g.by[2], zero()}};
}

INLINE struct series over_RT(struct series g, const struct conditions *at) {
    return series_product(g, power_law((1 / R) * at->inv_T, -1, at->inv_T));
}

/* The derivative of a mole's addition of some order in P, and perhaps by the salinity. */
static inline struct series molar_correction(const struct correction *correction, const vec *x,
                                             size_t order, bool by_salinity) {
    struct series sum = constant_series(zero());
    for (size_t k = 0; k < correction->count; k++) {
        const struct correction_term *term = &correction->terms[k];
        sum = series_madd(x[term->component], (by_salinity ? term->g_m : term->g)[order], sum);
    }
    return sum;
}

/* A component's molar mass, where water's takes in its salt. */
INLINE vec molar_mass_with_salt(const struct model *model, const struct correction *correction,
                                size_t i) {
    return model->molar_mass[i] +
           (correction->count && i == model->water ? correction->salt_mass : zero());
}

static inline vec phase_molar_mass(const struct model *model, const struct correction *correction,
                                   const vec *x) {
    vec mass = average(x, model->molar_mass, model->count);
    return correction->count ? madd(x[model->water], correction->salt_mass, mass) : mass;
}

#endif
