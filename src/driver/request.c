#include "request.h"

#include <string.h>

#include "error.h"
#include "fluid/fluid.h"
#include "outputs.h"

enum { BIT_P = 1, BIT_V = 2, BIT_T = 4, BIT_N = 8, BIT_STATE = 16 };

/* A task takes the `required` inputs, exactly one of `one_of`, and any of `optional`. */
static const struct inputs {
    unsigned required, one_of, optional;
    const char *text;
} TAKES[] = {
    [FUGAX_TASK_EVAL] = {BIT_T, BIT_P | BIT_V, BIT_N, "T, one of P and V, and n"},
    [FUGAX_TASK_FLASH] = {BIT_P | BIT_T, 0, BIT_N | BIT_STATE, "P, T, n and optionally state"},
    [FUGAX_TASK_STABILITY] = {BIT_P | BIT_T, 0, BIT_N, "P, T and n"},
    [FUGAX_TASK_SATURATION] = {0, BIT_P | BIT_T, BIT_N, "one of P and T, and n"},
    [FUGAX_TASK_CRITICAL] = {0, 0, BIT_N, "n"},
};

static fugax_code set_steps(struct array *array, const char *name, fugax_layout layout,
                            size_t stride, size_t cells, size_t entries, fugax_error *error) {
    size_t least = 0;
    switch (layout) {
    case FUGAX_BY_CELL:
        least = entries;
        array->cell_step = stride ? stride : least;
        array->block_step = BLOCK_CELLS * array->cell_step;
        array->entry_step = 1;
        break;
    case FUGAX_BY_COMPONENT:
        least = cells;
        array->cell_step = 1;
        array->block_step = BLOCK_CELLS;
        array->entry_step = stride ? stride : least;
        break;
    case FUGAX_BLOCKED:
        least = BLOCK_CELLS * entries;
        array->cell_step = 1;
        array->block_step = stride ? stride : least;
        array->entry_step = BLOCK_CELLS;
        break;
    case FUGAX_UNIFORM:
        array->cell_step = array->block_step = 0;
        array->entry_step = 1;
        break;
    default:
        return fgx_fail(error, FUGAX_ERROR_ARGUMENT, "\"%s\" has the unknown layout %d", name,
                        (int)layout);
    }
    if (stride && stride < least) {
        return fgx_fail(error, FUGAX_ERROR_ARGUMENT,
                        "\"%s\" has a stride of %zu, but its layout needs at least %zu", name,
                        stride, least);
    }
    if (!array->read && cells) {
        return fgx_fail(error, FUGAX_ERROR_ARGUMENT, "the data of \"%s\" is NULL", name);
    }
    return FUGAX_OK;
}

/* The bit of an input's name, with its array and entries; 0 for an unknown name. */
static unsigned find_input(const char *name, struct request *request, struct array **array,
                           size_t *entries) {
    *entries = 1;
    switch (name[0] && !name[1] ? name[0] : 0) {
    case 'P':
        *array = &request->inputs[IN_P];
        return BIT_P;
    case 'V':
        *array = &request->inputs[IN_V];
        return BIT_V;
    case 'T':
        *array = &request->inputs[IN_T];
        return BIT_T;
    case 'n':
        *array = &request->inputs[IN_N];
        *entries = request->model->count;
        return BIT_N;
    default:
        *array = &request->inputs[IN_STATE];
        *entries = request->model->count + STATE_HEADER;
        return strcmp(name, "state") == 0 ? BIT_STATE : 0;
    }
}

static fugax_code resolve_inputs(const struct call *call, fugax_task task, struct request *request,
                                 fugax_error *error) {
    const struct inputs *takes = &TAKES[task];
    unsigned given = 0;
    for (size_t k = 0; k < call->input_count; k++) {
        const fugax_input *input = &call->inputs[k];
        if (!input->name) {
            return fgx_fail(error, FUGAX_ERROR_ARGUMENT, "the name of input %zu is NULL", k);
        }
        struct array *array = NULL;
        size_t entries = 0;
        unsigned bit = find_input(input->name, request, &array, &entries);
        if (!(bit & (takes->required | takes->one_of | takes->optional))) {
            return fgx_fail(error, FUGAX_ERROR_ARGUMENT, "%s has no input \"%s\": it takes %s",
                            fgx_task_name(task), input->name, takes->text);
        }
        if (given & bit) {
            return fgx_fail(error, FUGAX_ERROR_ARGUMENT, "the input \"%s\" is given twice",
                            input->name);
        }
        given |= bit;
        array->read = input->data;
        fugax_code code = set_steps(array, input->name, input->layout, input->stride, call->cells,
                                    entries, error);
        if (code) {
            return code;
        }
    }
    unsigned chosen = given & takes->one_of;
    if ((given & takes->required) != takes->required ||
        (takes->one_of && (!chosen || chosen == takes->one_of))) {
        return fgx_fail(error, FUGAX_ERROR_ARGUMENT, "%s takes the inputs %s", fgx_task_name(task),
                        takes->text);
    }
    if (!(given & BIT_N)) {
        request->inputs[IN_N] =
            (struct array){.read = fugax_fluid_values(call->fluid, "feed"), .entry_step = 1};
        if (!request->inputs[IN_N].read) {
            return fgx_fail(error, FUGAX_ERROR_MISSING,
                            "the input \"n\" is needed, since the fluid has no \"feed\"");
        }
    }
    return FUGAX_OK;
}

static fugax_code resolve_output(const struct call *call, fugax_task task, size_t index,
                                 struct output *output, fugax_error *error) {
    const fugax_output *given = &call->outputs[index];
    if (!given->name) {
        return fgx_fail(error, FUGAX_ERROR_ARGUMENT, "the name of output %zu is NULL", index);
    }
    if (given->flags & ~FUGAX_PACKED) {
        return fgx_fail(error, FUGAX_ERROR_ARGUMENT, "\"%s\" has the unknown flags %u", given->name,
                        given->flags);
    }
    if (given->layout == FUGAX_UNIFORM) {
        return fgx_fail(error, FUGAX_ERROR_ARGUMENT,
                        "\"%s\" is an output, and cannot be FUGAX_UNIFORM", given->name);
    }
    fugax_code code =
        fgx_find_output(call->fluid, task, given->name, given->flags & FUGAX_PACKED, output, error);
    if (code) {
        return code;
    }
    output->array.write = given->data;
    return set_steps(&output->array, given->name, given->layout, given->stride, call->cells,
                     output->entries, error);
}

static fugax_code read_options(const fugax_options *given, fugax_options *options,
                               fugax_error *error) {
    fugax_code code = fgx_read_sized(given, options, sizeof *options, "fugax_options", error);
    if (code || !given) {
        return code;
    }
    const struct {
        const char *name;
        int value, least, most;
    } fields[] = {
        {"threads", options->threads, FUGAX_ALL_THREADS, INT32_MAX},
        {"phase", (int)options->phase, 0, FUGAX_PHASE_AQUEOUS},
        {"stability", (int)options->stability, 0, FUGAX_STABILITY_FAST},
        {"bypass", options->bypass, 0, 1},
        {"branch", (int)options->branch, 0, FUGAX_BRANCH_LOWER},
        {"reserved", options->reserved, 0, 0},
    };
    for (size_t k = 0; k < sizeof fields / sizeof *fields; k++) {
        if (fields[k].value < fields[k].least || fields[k].value > fields[k].most) {
            return fgx_fail(error, FUGAX_ERROR_ARGUMENT, "the option %s cannot be %d",
                            fields[k].name, fields[k].value);
        }
    }
    return FUGAX_OK;
}

fugax_code fgx_resolve(const struct call *call, fugax_task task, struct request *request,
                       struct output outputs[MAX_OUTPUTS], fugax_error *error) {
    if (!call->fluid) {
        return fgx_fail(error, FUGAX_ERROR_ARGUMENT, "the fluid is NULL");
    }
    if ((call->input_count && !call->inputs) || (call->output_count && !call->outputs)) {
        return fgx_fail(error, FUGAX_ERROR_ARGUMENT, "the list of inputs or outputs is NULL");
    }
    if (call->output_count > MAX_OUTPUTS) {
        return fgx_fail(error, FUGAX_ERROR_LIMIT, "%zu outputs are past the limit of %d a call",
                        call->output_count, MAX_OUTPUTS);
    }
    request->model = fgx_fluid_model(call->fluid);
    request->cells = call->cells;
    *request = (struct request){.model = request->model, .cells = call->cells, .thermal = IN_T};
    request->outputs = outputs;
    request->output_count = call->output_count;
    request->status = call->status;
    fugax_code code = read_options(call->options, &request->options, error);
    request->options.max_phases = request->options.max_phases ? request->options.max_phases : 2;
    if (!code) {
        code = resolve_inputs(call, task, request, error);
    }
    for (size_t k = 0; k < INPUTS; k++) {
        request->given[k] = request->inputs[k].read;
    }
    for (size_t k = 0; !code && k < call->output_count; k++) {
        code = resolve_output(call, task, k, &outputs[k], error);
    }
    return code;
}
