/* Decimal numbers in text, whatever the locale. */
#ifndef FUGAX_IO_NUMBER_H
#define FUGAX_IO_NUMBER_H

#include <stdbool.h>
#include <stddef.h>

/* Reads all `length` bytes as one correctly rounded number, or returns false. `point` is the
 * decimal mark, '.' or ','. It takes "-.5", "5.", "1e5", and Fortran's "1.0D5" and "1.0-100". It
 * takes no spaces, "nan", "inf" or hexadecimal. A number too large for a double gives infinity. */
bool fgx_parse_number(const char *text, size_t length, char point, double *value);

#endif
