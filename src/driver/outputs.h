/* The names of the outputs. */
#ifndef FUGAX_DRIVER_OUTPUTS_H
#define FUGAX_DRIVER_OUTPUTS_H

#include "kernels/cells/request.h"

const char *fgx_task_name(fugax_task task);

/* Fills all of `output` but its array, or refuses a name that the task or the fluid cannot give. */
fugax_code fgx_find_output(const fugax_fluid *fluid, fugax_task task, const char *name, bool packed,
                           struct output *output, fugax_error *error);

#endif
