#include "kernels.h"

const struct kernels KERNEL(kernels) = {
    .tasks = {[FUGAX_TASK_EVAL] = {KERNEL(plan_eval), KERNEL(run_eval)}},
    .kij_bytes = KERNEL(kij_bytes),
    .kij = KERNEL(kij),
};
