/* Typed access to a parsed JSON document. `what` names a value in messages. */
#ifndef FUGAX_FLUID_JSON_H
#define FUGAX_FLUID_JSON_H

#include "error.h"

#include <jansson.h>

/* Sets *root to an object whose numbers are all reals; release it with json_decref, after a failure
 * too. `text` is terminated. */
fugax_code fgx_json_parse(const char *text, size_t length, json_t **root, fugax_error *error);

fugax_code fgx_json_expect(const json_t *value, json_type type, const char *what,
                           fugax_error *error);
fugax_code fgx_json_numbers(const json_t *list, size_t count, const char *what, double *numbers,
                            fugax_error *error);

/* Refuses the first key of `object` that is not one of `keys`. */
fugax_code fgx_json_known_keys(json_t *object, const char *const *keys, size_t count,
                               const char *what, fugax_error *error);

#endif
