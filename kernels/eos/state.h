/* The properties of one mole of a phase, with the brine's correction where it has one. */
#ifndef FUGAX_KERNELS_EOS_STATE_H
#define FUGAX_KERNELS_EOS_STATE_H

#include "kernels/models/correction.h"
#include "properties.h"

struct phase_state {
    struct potential gibbs;
    struct correction correction;
    const struct model *model;
    const struct phase *phase;
};

/* Derivatives by the salinity, per mole. */
struct salinity_derivatives {
    vec volume, enthalpy, mass;
};

#define volume_of KERNEL(volume_of)
#define residual_enthalpy_of KERNEL(residual_enthalpy_of)
#define partial_volumes_of KERNEL(partial_volumes_of)
#define partial_enthalpies_of KERNEL(partial_enthalpies_of)
#define fugacity_ratios_of KERNEL(fugacity_ratios_of)
#define correct_fugacities KERNEL(correct_fugacities)
#define salinity_derivatives_of KERNEL(salinity_derivatives_of)

/* `by` may have P or T once. */
vec volume_of(const struct phase_state *state, struct by by);
vec residual_enthalpy_of(const struct phase_state *state, struct by by);

/* These set a row with a vector per component, and give it. The enthalpies are residual, and the
 * ratios are ln(f_i/x_i), which need no positive pressure. */
vec *partial_volumes_of(const struct phase_state *state, vec *row);
vec *partial_enthalpies_of(const struct phase_state *state, vec *row);
vec *fugacity_ratios_of(const struct phase_state *state, vec *row);

/* Adds the correction's part to a row of ln phi or ln f, or of a derivative by P and T. */
void correct_fugacities(const struct phase_state *state, struct by by, vec *row);

/* Also sets the derivatives of ln f. It needs a Gibbs potential of order 2 and mixing of order 1.
 */
struct salinity_derivatives salinity_derivatives_of(const struct phase_state *state, vec *lnf_m);

static inline vec molar_mass_of(const struct phase_state *state) {
    return phase_molar_mass(state->model, &state->correction, state->phase->mixture.x);
}

#endif
