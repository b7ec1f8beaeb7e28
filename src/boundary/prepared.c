#include "boundary/prepared.h"

#include <string.h>

bool fgx_prepare(struct prepared *call, const fugax_fluid *fluid, fugax_task task, size_t cells,
                 const struct call_lists *lists, const fugax_options *options, fugax_error *error) {
    size_t inputs = 0;
    size_t outputs = 0;
    for (; inputs < MOST_PREPARED_INPUTS && lists->inputs[inputs].name; inputs++)
        call->inputs[inputs] = lists->inputs[inputs].data;
    for (; outputs < MOST_PREPARED_OUTPUTS && lists->outputs[outputs].name; outputs++)
        call->outputs[outputs] = lists->outputs[outputs].data;
    return fugax_plan_create(fluid, task, cells, lists->inputs, inputs, lists->outputs, outputs,
                             options, 0, &call->plan, error) == FUGAX_OK &&
           fugax_workspace_create(call->plan, &call->workspace, error) == FUGAX_OK;
}

void fgx_prepared_release(struct prepared *call) {
    fugax_workspace_free(call->workspace);
    fugax_plan_free(call->plan);
}

void fgx_prepared_run(struct prepared *call, size_t cells, uint8_t *status, fugax_error *error) {
    if (error->code != FUGAX_OK || fugax_plan_run(call->plan, call->workspace, cells, call->inputs,
                                                  call->outputs, status, error) != FUGAX_OK)
        memset(status, FUGAX_STATUS_NOT_CONVERGED, cells);
}
