/* The table of tasks. */
#ifndef FUGAX_DRIVER_TASKS_H
#define FUGAX_DRIVER_TASKS_H

#include "boundary/solver.h"
#include "kernels/kernels.h"
#include "outputs.h"

enum { MOST_ALTERNATIVES = 5 };

/* A task takes all the inputs of one of its alternatives, and any of the optional ones. */
struct task {
    const char *name;
    const struct output_row *outputs;
    const char *takes; /* in words */
    unsigned optional; /* INPUT_BITs */
    size_t alternative_count;
    unsigned alternatives[MOST_ALTERNATIVES];
    bool by_given_only;                   /* it has no derivatives by the other alternatives */
    const struct boundary_solver *solver; /* NULL if it runs on the kernels */
};

/* NULL if there is no such task. */
const struct task *fgx_task(fugax_task task);

/* Every input that the task may take, as INPUT_BITs. */
unsigned fgx_task_inputs(const struct task *task);

const struct kernels *fgx_kernels_of(const fugax_fluid *fluid);

#endif
