/* JSON as Jansson can safely take it: without comments, and with each number set aside.
 *
 * Jansson 2.14 calls localeconv for every number with a fraction. That writes to a struct that the
 * whole process shares, and Jansson aborts if a thread with another locale has written it since.
 * So it sees every number as the integer 0. */
#ifndef FUGAX_FLUID_JSON_TEXT_H
#define FUGAX_FLUID_JSON_TEXT_H

#include "error.h"
#include "io/buffer.h"

#include <stdbool.h>

/* Zero it to start, and release `numbers.text` with free. */
struct json_outline {
    struct text_buffer numbers; /* doubles, in the order of the text */
    size_t longest_token;       /* an upper bound */
};

/* Whether the text starts as JSON does, after any comments. */
bool fgx_looks_like_json(const char *text, size_t length);

/* Blanks the comments and numbers of terminated text, leaving the rest in its line and column. */
fugax_code fgx_simplify_json(char *text, size_t length, struct json_outline *outline,
                             fugax_error *error);

#endif
