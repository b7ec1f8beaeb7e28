/* What the names of a states file's columns mean. */
#ifndef FUGAX_CLI_COLUMNS_H
#define FUGAX_CLI_COLUMNS_H

#include "cli/units.h"

#include <fugax/fluid.h>

struct column {
    char *name;              /* as the file has it */
    enum quantity quantity;  /* NO_QUANTITY for a column that is passed through */
    size_t component;        /* of an AMOUNT */
    const struct unit *unit; /* NULL while the file has named none */
};

/* The quantity that a header like "Pressure [bar]" or "n[CO2]" names, whatever its unit. */
enum quantity header_quantity(const fugax_fluid *fluid, const char *header);

/* Fills a column from its header. Fails on an unknown unit. Free column->name in any case. */
bool read_header(const fugax_fluid *fluid, const char *header, struct column *column);

/* Applies a unit from a row of units or an attribute. An empty name changes nothing. */
bool set_column_unit(const fugax_fluid *fluid, struct column *column, const char *name);

/* Whether the library's built-in table has a component of this name. */
bool is_known_substance(const char *header);

/* Whether a header looks like a slip of the pen for `name`. */
bool resembles(const char *header, const char *name);

#endif
