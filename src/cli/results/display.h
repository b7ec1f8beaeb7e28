/* How a field is named and measured in a text result. */
#ifndef FUGAX_CLI_DISPLAY_H
#define FUGAX_CLI_DISPLAY_H

#include "results.h"

/* Gives the fields the units of --out-units; in a table, also those that were typed. */
void choose_display_units(struct results *results);

/* A value of a cell, in its field's unit. */
double displayed(const struct results *results, const struct field *field, size_t cell,
                 double value);

/* The fluid's own feed is not repeated in every row. */
size_t shown_entries(const struct results *results, const struct field *field);

/* Sets `name` to a column's, like "liquid.x[C1]". */
void name_entry(const struct results *results, const struct field *field, size_t entry,
                struct text *name);

/* The word for a coded value. */
const char *label_of(const char *const *labels, double value);

#endif
