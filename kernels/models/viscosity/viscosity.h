/* The viscosity of a phase. */
#ifndef FUGAX_KERNELS_MODELS_VISCOSITY_VISCOSITY_H
#define FUGAX_KERNELS_MODELS_VISCOSITY_VISCOSITY_H

#include "kernels/models/conditions.h"
#include "kernels/models/model.h"

struct viscous_phase {
    const struct conditions *conditions;
    const vec *x;
    vec P, volume; /* the molar volume, shifted and corrected */
    mask aqueous;  /* lanes that are liquid water or brine, in any model */
};

/* In Pa s, with its partial derivatives. */
struct viscosity {
    vec value, by_P, by_T, by_volume, by_salinity;
};

#define phase_viscosity KERNEL(phase_viscosity)

/* Sets `by_x` to the partial derivatives by the mole fractions, which may all be off by one
 * constant. Without `slopes` only the value is set, and `by_x` is scratch. */
struct viscosity phase_viscosity(const struct model *model, const struct viscous_phase *phase,
                                 bool slopes, vec *by_x);

#endif
