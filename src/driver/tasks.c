#include "tasks.h"

enum {
    P = INPUT_BIT(IN_P),
    V = INPUT_BIT(IN_V),
    T = INPUT_BIT(IN_T),
    H = INPUT_BIT(IN_H),
    S = INPUT_BIT(IN_S),
    U = INPUT_BIT(IN_U),
    AMOUNTS = INPUT_BIT(IN_N),
    COMPOSITION = AMOUNTS | INPUT_BIT(IN_SALINITY),
    GUESSES = INPUT_BIT(IN_K) | INPUT_BIT(IN_STATE) | INPUT_BIT(IN_WIDE_STATE)
};

static const struct task TASKS[] = {
    [FUGAX_TASK_EVAL] = {.name = "eval",
                         .outputs = fgx_eval_outputs,
                         .takes = "T, one of P and V, n and optionally salinity",
                         .optional = COMPOSITION,
                         .alternative_count = 2,
                         .alternatives = {P | T, V | T}},
    [FUGAX_TASK_FLASH] = {.name = "flash",
                          .outputs = fgx_flash_outputs,
                          .takes = "(P, T), (P, H), (P, S), (V, T) or (U, V), n and optionally "
                                   "salinity, K and state or wide_state",
                          .optional = COMPOSITION | GUESSES,
                          .alternative_count = 5,
                          .alternatives = {P | T, P | H, P | S, V | T, U | V},
                          .by_given_only = true},
    [FUGAX_TASK_STABILITY] = {.name = "stability",
                              .outputs = fgx_stability_outputs,
                              .takes = "P, T, n and optionally salinity",
                              .optional = COMPOSITION,
                              .alternative_count = 1,
                              .alternatives = {P | T}},
    [FUGAX_TASK_SATURATION] = {.name = "saturation",
                               .outputs = fgx_saturation_outputs,
                               .takes = "one of P and T, n and optionally salinity",
                               .optional = COMPOSITION,
                               .alternative_count = 2,
                               .alternatives = {P, T},
                               .solver = &fgx_saturation_solver},
    [FUGAX_TASK_CRITICAL] = {.name = "critical",
                             .outputs = fgx_critical_outputs,
                             .takes = "n",
                             .optional = AMOUNTS,
                             .alternative_count = 1,
                             .solver = &fgx_critical_solver}};

const struct task *fgx_task(fugax_task task) {
    return (size_t)task < sizeof TASKS / sizeof *TASKS ? &TASKS[task] : NULL;
}

unsigned fgx_task_inputs(const struct task *task) {
    unsigned inputs = task->optional;
    for (size_t k = 0; k < task->alternative_count; k++) {
        inputs |= task->alternatives[k];
    }
    return inputs;
}

const struct kernels *fgx_kernels_of(const fugax_fluid *fluid) {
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
