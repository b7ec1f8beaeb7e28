#include "kernels.h"

const struct kernels KERNEL(kernels) = {
    .tasks = {[FUGAX_TASK_EVAL] = {KERNEL(plan_eval), KERNEL(prepare_eval), KERNEL(run_eval)},
              [FUGAX_TASK_FLASH] = {KERNEL(plan_flash), KERNEL(prepare_flash), KERNEL(run_flash)},
              [FUGAX_TASK_STABILITY] = {KERNEL(plan_flash), KERNEL(prepare_flash),
                                        KERNEL(run_stability)}},
    .kij_bytes = KERNEL(kij_bytes),
    .kij = KERNEL(kij),
};
