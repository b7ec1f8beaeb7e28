/* The table of inputs. */
#ifndef FUGAX_DRIVER_INPUTS_H
#define FUGAX_DRIVER_INPUTS_H

#include "kernels/cells/request.h"

#define INPUT_BIT(input) (1U << (input))

/* How many entries a cell has. */
enum shape { SCALAR, PER_COMPONENT, STATE_SHAPE, WIDE_STATE_SHAPE };

/* The units that outputs are divided by, in the order in which they are written. */
enum divisor { PER_MOL, PER_M3, PER_PA, PER_K, PER_J, PER_ENTROPY, PER_MOLALITY, DIVISORS };

/* What a derivative by an input counts as in a struct output. */
enum role { NO_DERIVATIVE, MECHANICAL, THERMAL, AMOUNT, SALINITY, ROLES };

struct input_row {
    const char *name, *unit;
    enum shape shape;
    unsigned needs; /* of the fluid */
    enum role role;
    char letter; /* in the name of a derivative */
    enum divisor divisor;
};

extern const struct input_row fgx_inputs[INPUTS];

/* Both give INPUTS if there is none. */
enum input fgx_input_named(const char *name);
enum input fgx_input_lettered(char letter);

size_t fgx_shape_entries(enum shape shape, size_t components);

#endif
