/* The public calls that run on the kernels. */
#include <fugax/eval.h>
#include <fugax/flash.h>

#include <math.h>

#include "error.h"
#include "fluid/fluid.h"
#include "kernels/kernels.h"
#include "request.h"
#include "threads.h"

static const struct kernels *kernels_of(const fugax_fluid *fluid) {
    switch (fugax_fluid_isa(fluid)) {
#ifdef FUGAX_X86_KERNELS
    case FUGAX_ISA_AVX512:
        return &fgx_kernels_avx512;
    case FUGAX_ISA_AVX2:
        return &fgx_kernels_avx2;
#endif
    default:
        return &fgx_kernels_portable;
    }
}

static fugax_code require_brine(const fugax_fluid *fluid, fugax_error *error) {
    return fgx_fluid_require(fluid, NEEDS_AQUEOUS, "the aqueous phase", error);
}

static fugax_code run_task(const struct call *call, fugax_task task, fugax_error *error) {
    struct request request;
    struct output outputs[MAX_OUTPUTS];
    fugax_code code = fgx_resolve(call, task, &request, outputs, error);
    if (!code && (task == FUGAX_TASK_EVAL ? request.options.phase == FUGAX_PHASE_AQUEOUS
                                          : request.model->has_brine)) {
        code = require_brine(call->fluid, error);
    }
    if (code) {
        return code;
    }
    const struct task_kernels *kernels = &kernels_of(call->fluid)->tasks[task];
    struct chunking chunking = kernels->plan(&request);
    struct chunked_work work = {kernels->run, &request, request.cells, chunking.cells,
                                chunking.workspace_bytes};
    return fgx_run_chunks(&work, request.options.threads, error);
}

fugax_code fugax_eval(const fugax_fluid *fluid, size_t cells, const fugax_input *inputs,
                      size_t input_count, const fugax_output *outputs, size_t output_count,
                      uint8_t *status, const fugax_options *options, fugax_error *error) {
    return run_task(
        &(struct call){fluid, cells, inputs, input_count, outputs, output_count, status, options},
        FUGAX_TASK_EVAL, error);
}

fugax_code fugax_flash(const fugax_fluid *fluid, size_t cells, const fugax_input *inputs,
                       size_t input_count, const fugax_output *outputs, size_t output_count,
                       uint8_t *status, const fugax_options *options, fugax_error *error) {
    return run_task(
        &(struct call){fluid, cells, inputs, input_count, outputs, output_count, status, options},
        FUGAX_TASK_FLASH, error);
}

fugax_code fugax_stability(const fugax_fluid *fluid, size_t cells, const fugax_input *inputs,
                           size_t input_count, const fugax_output *outputs, size_t output_count,
                           uint8_t *status, const fugax_options *options, fugax_error *error) {
    return run_task(
        &(struct call){fluid, cells, inputs, input_count, outputs, output_count, status, options},
        FUGAX_TASK_STABILITY, error);
}

struct kij_request {
    const fugax_fluid *fluid;
    bool aqueous;
    double T;
    double *kij;
};

static void run_kij(const void *context, size_t begin, size_t end, void *workspace) {
    (void)begin;
    (void)end;
    const struct kij_request *request = context;
    kernels_of(request->fluid)
        ->kij(fgx_fluid_model(request->fluid), request->aqueous, request->T, request->kij,
              workspace);
}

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
    if (model->rule == MIXING_BOWERS_HELGESON) {
        return fgx_fail(error, FUGAX_ERROR_UNSUPPORTED, "Bowers-Helgeson (BH) has no kij");
    }
    struct kij_request request = {fluid, phase == FUGAX_PHASE_AQUEOUS, T, NULL};
    request.kij = kij;
    fugax_code code = request.aqueous ? require_brine(fluid, error) : FUGAX_OK;
    struct chunked_work work = {run_kij, &request, 1, 1, kernels_of(fluid)->kij_bytes(model)};
    return code ? code : fgx_run_chunks(&work, 1, error);
}
