/* The plain calls on many cells. */
#include <fugax/boundary.h>
#include <fugax/eval.h>
#include <fugax/flash.h>

#include <stdlib.h>

#include "error.h"
#include "request.h"
#include "team.h"

static fugax_code resolve_and_run(const struct call *call, struct output *outputs, uint8_t *status,
                                  fugax_error *error) {
    struct request request;
    struct team team;
    fugax_code code = fgx_resolve(call, &request, outputs, error);
    if (code || !call->cells) {
        return code;
    }
    request.status = status;
    code = fgx_form_team(call->fluid, call->task, &request, &team, error);
    if (!code) {
        code = fgx_run_team(&team, error);
        fgx_dismiss_team(&team);
    }
    return code;
}

static fugax_code make_call(const struct call *call, uint8_t *status, fugax_error *error) {
    enum { FEW = 32 };
    struct output few[FEW];
    fugax_code code = fgx_check_call(call, error);
    if (code || call->output_count <= FEW) {
        return code ? code : resolve_and_run(call, few, status, error);
    }
    struct output *many = calloc(call->output_count, sizeof *many);
    code = many ? resolve_and_run(call, many, status, error) : fgx_out_of_memory(error);
    free(many);
    return code;
}

fugax_code fugax_eval(const fugax_fluid *fluid, size_t cells, const fugax_input *inputs,
                      size_t input_count, const fugax_output *outputs, size_t output_count,
                      uint8_t *status, const fugax_options *options, fugax_error *error) {
    return make_call(&(struct call){fluid, FUGAX_TASK_EVAL, cells, inputs, input_count, outputs,
                                    output_count, options, false},
                     status, error);
}

fugax_code fugax_flash(const fugax_fluid *fluid, size_t cells, const fugax_input *inputs,
                       size_t input_count, const fugax_output *outputs, size_t output_count,
                       uint8_t *status, const fugax_options *options, fugax_error *error) {
    return make_call(&(struct call){fluid, FUGAX_TASK_FLASH, cells, inputs, input_count, outputs,
                                    output_count, options, false},
                     status, error);
}

fugax_code fugax_stability(const fugax_fluid *fluid, size_t cells, const fugax_input *inputs,
                           size_t input_count, const fugax_output *outputs, size_t output_count,
                           uint8_t *status, const fugax_options *options, fugax_error *error) {
    return make_call(&(struct call){fluid, FUGAX_TASK_STABILITY, cells, inputs, input_count,
                                    outputs, output_count, options, false},
                     status, error);
}

fugax_code fugax_saturation(const fugax_fluid *fluid, size_t cells, const fugax_input *inputs,
                            size_t input_count, const fugax_output *outputs, size_t output_count,
                            uint8_t *status, const fugax_options *options, fugax_error *error) {
    return make_call(&(struct call){fluid, FUGAX_TASK_SATURATION, cells, inputs, input_count,
                                    outputs, output_count, options, false},
                     status, error);
}

fugax_code fugax_critical(const fugax_fluid *fluid, size_t cells, const fugax_input *inputs,
                          size_t input_count, const fugax_output *outputs, size_t output_count,
                          uint8_t *status, const fugax_options *options, fugax_error *error) {
    return make_call(&(struct call){fluid, FUGAX_TASK_CRITICAL, cells, inputs, input_count, outputs,
                                    output_count, options, false},
                     status, error);
}
