/* Reporting a failure to the caller. */
#ifndef FUGAX_ERROR_H
#define FUGAX_ERROR_H

#include <fugax/core.h>

/* Fills `error`, if there is one, and returns `code`. */
__attribute__((format(printf, 3, 4), cold)) fugax_code fgx_fail(fugax_error *error, fugax_code code,
                                                                const char *format, ...);

fugax_code fgx_out_of_memory(fugax_error *error);

/* Copies a caller's struct that starts with `size` into ours of `size` bytes. NULL gives zeros,
 * as do fields that an older caller does not know; a newer caller's extra fields must be zero. */
fugax_code fgx_read_sized(const void *given, void *ours, size_t size, const char *type,
                          fugax_error *error);

#endif
