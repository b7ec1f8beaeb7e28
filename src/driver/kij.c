/* A fluid's interaction coefficients, as the kernels compute them. */
#include <math.h>
#include <stdlib.h>

#include "error.h"
#include "fluid/fluid.h"
#include "tasks.h"

fugax_code fugax_fluid_kij(const fugax_fluid *fluid, double T, fugax_phase phase, double *kij,
                           fugax_error *error) {
    if (!fluid || !kij) {
        return fgx_fail(error, FUGAX_ERROR_ARGUMENT, "the fluid or the kij array is NULL");
    }
    if (!isfinite(T) || T <= 0) {
        return fgx_fail(error, FUGAX_ERROR_ARGUMENT, "T must be finite and above 0 K");
    }
    if ((unsigned)phase > FUGAX_PHASE_AQUEOUS) {
        return fgx_fail(error, FUGAX_ERROR_ARGUMENT, "there is no phase %d", (int)phase);
    }
    const struct model *model = fgx_fluid_model(fluid);
    bool aqueous = phase == FUGAX_PHASE_AQUEOUS;
    fugax_code code = fgx_fluid_require(fluid, NEEDS_KIJ | (aqueous ? NEEDS_AQUEOUS : 0U),
                                        "the aqueous phase", error);
    if (code) {
        return code;
    }
    const struct kernels *kernels = fgx_kernels_of(fluid);
    double *workspace = fugax_blocked_alloc(kernels->kij_bytes(model) / sizeof(double), 1);
    if (!workspace) {
        return fgx_out_of_memory(error);
    }
    kernels->kij(model, aqueous, T, kij, workspace);
    free(workspace);
    return FUGAX_OK;
}
