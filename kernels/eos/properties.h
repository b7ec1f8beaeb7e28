/* ln phi, volume and residual enthalpy of one mole, from the Gibbs potential. */
#ifndef FUGAX_KERNELS_EOS_PROPERTIES_H
#define FUGAX_KERNELS_EOS_PROPERTIES_H

#include "chain.h"

#define BY_NOTHING ((struct by){0, 0, 0})
#define BY_P ((struct by){1, 0, 0})
#define BY_T ((struct by){0, 1, 0})

/* The derivative of ln x of an order from 1 to 3. */
INLINE vec log_derivative(vec inv_x, int order) {
    return order == 1 ? inv_x : order == 2 ? -inv_x * inv_x : 2.0 * inv_x * inv_x * inv_x;
}

/* ln phi_i = G_i + ln(N RT/P), or a derivative by P and T. Those of ln f_i = G_i + ln(n_i RT) lack
 * only the term in P, and take an `inv_P` of 0. */
INLINE struct linear_form fugacity_form(const struct potential *G, const struct phase *phase,
                                        struct by by, vec inv_P) {
    struct linear_form form = linear_form(G, &phase->mixture, by, splat(1));
    if (by.mechanical == 0) {
        form.one = by.T ? form.one + log_derivative(phase->at.inv_T, by.T) : -phase->log_y;
    } else if (by.T == 0) {
        form.one -= log_derivative(inv_P, by.mechanical);
    }
    return form;
}

/* `weight` times d ln phi_i/dn_j = G_ij + 1/N. */
INLINE void jacobian_form(const struct potential *G, const struct mixture *mixture, vec weight,
                          struct quadratic_form *form) {
    quadratic_form(G, mixture, BY_NOTHING, weight, form);
    form->second[at2(AMOUNT, AMOUNT)] += weight;
}

INLINE void gibbs_potential(const struct model *model, const struct phase *phase, vec C, int order,
                            struct potential *G) {
    struct jet F;
    helmholtz_jet(model, phase, order, &F);
    gibbs_jet(phase, C, &F, order, &G->jet);
    G->curved_in_shift = false;
}

/* V = dG/dp. Here and below, `by` may have P or T once. */
INLINE vec molar_volume(const struct potential *G, const struct mixture *mixture, struct by by) {
    return differentiate(G, mixture, by, MECHANICAL, NO_VARIABLE);
}

INLINE struct linear_form partial_volumes(const struct potential *G, const struct mixture *mixture,
                                          const struct conditions *at) {
    return linear_form(G, mixture, BY_P, R * at->T);
}

/* Hr = -R T^2 dG/dT - N R T */
INLINE vec residual_enthalpy(const struct potential *G, const struct mixture *mixture,
                             const struct conditions *at, struct by by) {
    vec RT = R * at->T;
    vec leading =
        -RT * at->T *
        scalar_derivative(G, mixture, (struct by){by.mechanical, (unsigned char)(by.T + 1), 0});
    if (by.T) {
        return leading - 2.0 * RT * scalar_derivative(G, mixture, BY_T) - R;
    }
    return by.mechanical ? leading : leading - RT;
}

INLINE struct linear_form partial_residual_enthalpies(const struct potential *G,
                                                      const struct mixture *mixture,
                                                      const struct conditions *at) {
    struct linear_form form = linear_form(G, mixture, BY_T, -R * at->T * at->T);
    form.one -= R * at->T;
    return form;
}

#endif
