/* Reads the usual decimal numbers quickly, rounded as strtod rounds them. */
#ifndef FUGAX_CLI_CSV_DECIMAL_H
#define FUGAX_CLI_CSV_DECIMAL_H

#include <stdbool.h>

/* How many bytes after a number may be looked at. */
enum { DECIMAL_OVERREACH = 8 };

struct decimal_number {
    double value;
    bool has_mark;
    bool may_be_grouped; /* like 1.500, where the mark may set thousands apart */
};

/* Returns where a number like -1.5e7 ends, or NULL if there is none. */
const char *scan_decimal(const char *text, char mark, struct decimal_number *number);

#endif
