/* An addition to the Gibbs energy of the aqueous phase: G += sum of n_i g_i(T, P, salinity). */
#ifndef FUGAX_KERNELS_MODELS_CORRECTION_H
#define FUGAX_KERNELS_MODELS_CORRECTION_H

#include "conditions.h"
#include "model.h"

#define MOST_CORRECTED 2

/* One component's g, in J/mol, and its derivatives; m is the salinity. */
struct correction_term {
    size_t component;
    vec g;
    vec g_P, g_T, g_m;                /* from order 1 */
    vec g_PP, g_PT, g_TT, g_Pm, g_Tm; /* from order 2 */
};

struct correction {
    size_t count; /* 0 for a model without one */
    struct correction_term terms[MOST_CORRECTED];
};

#define aqueous_correction KERNEL(aqueous_correction)

void aqueous_correction(const struct model *model, const struct conditions *conditions, vec P,
                        int order, struct correction *correction);

#endif
