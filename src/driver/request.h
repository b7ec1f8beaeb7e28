/* Checking a call's arguments, and resolving its names and layouts. */
#ifndef FUGAX_DRIVER_REQUEST_H
#define FUGAX_DRIVER_REQUEST_H

#include "kernels/cells/request.h"

#define MAX_OUTPUTS 128

/* The arguments that all calls on many cells share. */
struct call {
    const fugax_fluid *fluid;
    size_t cells;
    const fugax_input *inputs;
    size_t input_count;
    const fugax_output *outputs;
    size_t output_count;
    uint8_t *status;
    const fugax_options *options;
};

/* Fills `request`, whose outputs point into `outputs`. On success the task's required inputs are
 * all there, and `n` is the fluid's feed if the call gave none. */
fugax_code fgx_resolve(const struct call *call, fugax_task task, struct request *request,
                       struct output outputs[MAX_OUTPUTS], fugax_error *error);

#endif
