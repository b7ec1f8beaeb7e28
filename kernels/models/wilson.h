/* Wilson's estimate (AIChE meeting, 1969), for the flash and the boundaries:
 *
 *   ln K_i = ln(Pc_i/P) + 5.373 (1 + omega_i)(1 - Tc_i/T) = intercept_i - heat_i/T - ln P */
#ifndef FUGAX_KERNELS_MODELS_WILSON_H
#define FUGAX_KERNELS_MODELS_WILSON_H

#include <math.h>

#include "model.h"

static inline double wilson_heat(const struct model *model, size_t i) {
    return 5.373 * (1 + model->omega[i]) * model->Tc[i];
}

static inline double wilson_intercept(const struct model *model, size_t i) {
    return log(model->Pc[i]) + wilson_heat(model, i) / model->Tc[i];
}

#endif
