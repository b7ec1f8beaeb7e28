#include "inputs.h"

#include <string.h>

#include "fluid/fluid.h"

const struct input_row fgx_inputs[INPUTS] = {
    [IN_P] = {"P", "Pa", SCALAR, 0, MECHANICAL, 'P', PER_PA},
    [IN_V] = {"V", "m3", SCALAR, 0, MECHANICAL, 'V', PER_M3},
    [IN_T] = {"T", "K", SCALAR, 0, THERMAL, 'T', PER_K},
    [IN_H] = {"H", "J", SCALAR, NEEDS_CP, THERMAL, 'H', PER_J},
    [IN_S] = {"S", "J/K", SCALAR, NEEDS_CP, THERMAL, 'S', PER_ENTROPY},
    [IN_U] = {"U", "J", SCALAR, NEEDS_CP, THERMAL, 'U', PER_J},
    [IN_N] = {"n", "mol", PER_COMPONENT, 0, AMOUNT, 'n', PER_MOL},
    [IN_SALINITY] = {"salinity", "mol/kg", SCALAR, NEEDS_AQUEOUS, SALINITY, 'm', PER_MOLALITY},
    [IN_K] = {.name = "K", .unit = "1", .shape = PER_COMPONENT},
    [IN_STATE] = {.name = "state", .unit = "1", .shape = STATE_SHAPE},
    [IN_WIDE_STATE] = {.name = "wide_state", .unit = "1", .shape = WIDE_STATE_SHAPE},
};

enum input fgx_input_named(const char *name) {
    enum input input = 0;
    while (input < INPUTS &&
           (name[0] != fgx_inputs[input].name[0] || strcmp(name, fgx_inputs[input].name) != 0)) {
        input++;
    }
    return input;
}

enum input fgx_input_lettered(char letter) {
    enum input input = 0;
    while (input < INPUTS && letter != fgx_inputs[input].letter) {
        input++;
    }
    return input;
}

size_t fgx_shape_entries(enum shape shape, size_t components) {
    const size_t entries[] = {[SCALAR] = 1,
                              [PER_COMPONENT] = components,
                              [STATE_SHAPE] = STATE_HEADER + components,
                              [WIDE_STATE_SHAPE] = wide_state_entries(components)};
    return entries[shape];
}
