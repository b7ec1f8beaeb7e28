/* The tables of outputs, and the grammar of their names: PHASE.quantity_variables. */
#ifndef FUGAX_DRIVER_OUTPUTS_H
#define FUGAX_DRIVER_OUTPUTS_H

#include "inputs.h"

enum owner { OF_CELL, OF_PHASE };

struct output_row {
    const char *name; /* NULL ends a table */
    enum quantity quantity;
    enum owner owner;
    enum shape shape;
    const char *const *derivatives; /* the letters of each, "" for the value; then NULL */
    const char *unit;
    unsigned char per[DIVISORS];
    unsigned needs; /* of the fluid */
};

extern const struct output_row fgx_eval_outputs[], fgx_flash_outputs[], fgx_stability_outputs[],
    fgx_saturation_outputs[], fgx_critical_outputs[];

extern const char *const fgx_phase_names[LABEL_NONE];

struct output_name {
    const struct output_row *row;
    enum label label;
    const char *letters;
};

/* False if the table has no such output. */
bool fgx_parse_output(const struct output_row *table, const char *text, struct output_name *name);

/* The inputs that an output is differentiated by, as INPUT_BITs. */
unsigned fgx_variables_of(const char *letters);

#endif
