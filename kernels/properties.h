/* Volume and residual enthalpy of one mole, from the Gibbs potential. `by` may have P or T once. */
#ifndef FUGAX_KERNELS_PROPERTIES_H
#define FUGAX_KERNELS_PROPERTIES_H

#include "chain.h"

#define BY_NOTHING ((struct by){0, 0, 0})
#define BY_P ((struct by){1, 0, 0})
#define BY_T ((struct by){0, 1, 0})

/* V = dG/dp */
INLINE vec molar_volume(const struct potential *G, const struct mixture *mixture, struct by by) {
    return differentiate(G, mixture, by, MECHANICAL, NO_VARIABLE);
}

INLINE struct linear_form partial_volumes(const struct potential *G, const struct mixture *mixture,
                                          const struct temperature *t) {
    return linear_form(G, mixture, BY_P, R * t->T);
}

/* Hr = -R T^2 dG/dT - N R T */
INLINE vec residual_enthalpy(const struct potential *G, const struct mixture *mixture,
                             const struct temperature *t, struct by by) {
    vec RT = R * t->T;
    vec leading =
        -RT * t->T *
        scalar_derivative(G, mixture, (struct by){by.mechanical, (unsigned char)(by.T + 1), 0});
    if (by.T) {
        return leading - 2.0 * RT * scalar_derivative(G, mixture, BY_T) - R;
    }
    return by.mechanical ? leading : leading - RT;
}

INLINE struct linear_form partial_residual_enthalpies(const struct potential *G,
                                                      const struct mixture *mixture,
                                                      const struct temperature *t) {
    struct linear_form form = linear_form(G, mixture, BY_T, -R * t->T * t->T);
    form.one -= R * t->T;
    return form;
}

#endif
