/* Prepared calls. A plan is a request without data, and a workspace is a copy of it with a team. */
#include <fugax/plan.h>

#include <stdlib.h>
#include <string.h>

#include "error.h"
#include "request.h"
#include "team.h"

struct fugax_plan {
    const fugax_fluid *fluid;
    fugax_task task;
    size_t most_cells; /* that the strides allow */
    size_t input_count;
    enum input listed[INPUTS];
    struct request request;
    struct output outputs[];
};

struct fugax_workspace {
    const fugax_plan *plan;
    struct team team;
    struct request request;
    struct output outputs[];
};

/* NULL also if the size overflows. */
static void *allocate_with_outputs(size_t bytes, size_t outputs) {
    return outputs > (SIZE_MAX - bytes) / sizeof(struct output)
               ? NULL
               : malloc(bytes + outputs * sizeof(struct output));
}

static void limit_cells(fugax_plan *plan, fugax_layout layout, const struct array *array,
                        size_t entries) {
    if (layout == FUGAX_BY_COMPONENT && entries > 1 && array->entry_step < plan->most_cells) {
        plan->most_cells = array->entry_step;
    }
}

static void complete_plan(const struct call *call, unsigned flags, fugax_plan *plan) {
    enum { PLENTY = 1 << 30 };
    struct request *request = &plan->request;
    plan->fluid = call->fluid;
    plan->task = call->task;
    plan->most_cells = SIZE_MAX;
    plan->input_count = call->input_count;
    for (size_t k = 0; k < call->input_count; k++) {
        enum input input = plan->listed[k] = fgx_input_named(call->inputs[k].name);
        limit_cells(plan, call->inputs[k].layout, &request->inputs[input],
                    fgx_shape_entries(fgx_inputs[input].shape, request->model->count));
    }
    for (size_t k = 0; k < call->output_count; k++) {
        limit_cells(plan, call->outputs[k].layout, &plan->outputs[k].array,
                    plan->outputs[k].entries);
    }
    /* With whole blocks, a longer run is cut into chunks that start on a block. */
    size_t cells = call->cells < PLENTY ? call->cells : PLENTY;
    request->one_cell = flags & FUGAX_PLAN_ONE_CELL;
    request->cells = request->one_cell ? 1 : (cells + BLOCK_CELLS - 1) / BLOCK_CELLS * BLOCK_CELLS;
}

fugax_code fugax_plan_create(const fugax_fluid *fluid, fugax_task task, size_t cells,
                             const fugax_input *inputs, size_t input_count,
                             const fugax_output *outputs, size_t output_count,
                             const fugax_options *options, unsigned flags, fugax_plan **plan,
                             fugax_error *error) {
    if (!plan) {
        return fgx_fail(error, FUGAX_ERROR_ARGUMENT, "the place for the plan is NULL");
    }
    *plan = NULL;
    if (flags & ~FUGAX_PLAN_ONE_CELL) {
        return fgx_fail(error, FUGAX_ERROR_ARGUMENT, "a plan has the unknown flags %u", flags);
    }
    struct call call = {fluid,   task,         cells ? cells : 1, inputs, input_count,
                        outputs, output_count, options,           true};
    fugax_code code = fgx_check_call(&call, error);
    if (code) {
        return code;
    }
    fugax_plan *made = allocate_with_outputs(sizeof *made, output_count);
    if (!made) {
        return fgx_out_of_memory(error);
    }
    code = fgx_resolve(&call, &made->request, made->outputs, error);
    if (code) {
        free(made);
        return code;
    }
    complete_plan(&call, flags, made);
    *plan = made;
    return FUGAX_OK;
}

fugax_code fugax_workspace_create(const fugax_plan *plan, fugax_workspace **workspace,
                                  fugax_error *error) {
    if (workspace) {
        *workspace = NULL;
    }
    if (!plan || !workspace) {
        return fgx_fail(error, FUGAX_ERROR_ARGUMENT,
                        "the plan or the place for the workspace is NULL");
    }
    size_t outputs = plan->request.output_count;
    fugax_workspace *made = allocate_with_outputs(sizeof *made, outputs);
    if (!made) {
        return fgx_out_of_memory(error);
    }
    made->plan = plan;
    made->request = plan->request;
    made->request.outputs = memcpy(made->outputs, plan->outputs, outputs * sizeof *made->outputs);
    fugax_code code = fgx_form_team(plan->fluid, plan->task, &made->request, &made->team, error);
    if (code) {
        free(made);
        return code;
    }
    *workspace = made;
    return FUGAX_OK;
}

fugax_code fugax_plan_run(const fugax_plan *plan, fugax_workspace *workspace, size_t cells,
                          const double *const *inputs, double *const *outputs, uint8_t *status,
                          fugax_error *error) {
    if (!plan || !workspace || workspace->plan != plan) {
        return fgx_fail(error, FUGAX_ERROR_ARGUMENT,
                        plan && workspace ? "the workspace belongs to another plan"
                                          : "the plan or the workspace is NULL");
    }
    if (cells > plan->most_cells) {
        return fgx_fail(error, FUGAX_ERROR_ARGUMENT,
                        "%zu cells do not fit in a FUGAX_BY_COMPONENT array with a stride of %zu",
                        cells, plan->most_cells);
    }
    if (!cells) {
        return FUGAX_OK;
    }
    struct request *request = &workspace->request;
    for (size_t k = 0; k < plan->input_count; k++) {
        if (!inputs || !inputs[k]) {
            return fgx_fail(error, FUGAX_ERROR_ARGUMENT, "the data of \"%s\" is NULL",
                            fgx_inputs[plan->listed[k]].name);
        }
        request->inputs[plan->listed[k]].read = inputs[k];
    }
    for (size_t k = 0; k < request->output_count; k++) {
        if (!outputs || !outputs[k]) {
            return fgx_fail(error, FUGAX_ERROR_ARGUMENT, "the data of output %zu is NULL", k);
        }
        workspace->outputs[k].array.write = outputs[k];
    }
    request->cells = cells;
    request->status = status;
    return fgx_run_team(&workspace->team, error);
}

void fugax_workspace_free(fugax_workspace *workspace) {
    if (workspace) {
        fgx_dismiss_team(&workspace->team);
    }
    free(workspace);
}

void fugax_plan_free(fugax_plan *plan) {
    free(plan);
}
