#include "json.h"

#include "definition.h"

#include <string.h>

enum { DEEPEST_JSON = 64 };

static fugax_code check_depth(const char *text, size_t length, fugax_error *error) {
    int depth = 0;
    bool in_string = false;
    for (size_t at = 0; at < length; at++) {
        if (text[at] == '"') {
            in_string = !in_string;
        } else if (in_string) {
            at += text[at] == '\\';
        } else if (text[at] == ']' || text[at] == '}') {
            depth--;
        } else if ((text[at] == '[' || text[at] == '{') && ++depth > DEEPEST_JSON) {
            return fgx_fail(error, FUGAX_ERROR_LIMIT,
                            "the JSON is nested deeper than the limit of %d levels", DEEPEST_JSON);
        }
    }
    return FUGAX_OK;
}

fugax_code fgx_json_parse(const char *text, size_t length, json_t **root, fugax_error *error) {
    fugax_code code = check_depth(text, length, error);
    if (code) {
        return code;
    }
    json_error_t problem;
    *root = json_loadb(text, length, JSON_REJECT_DUPLICATES | JSON_DECODE_INT_AS_REAL, &problem);
    return *root ? FUGAX_OK
                 : fgx_fail(error, FUGAX_ERROR_FLUID, "line %d, column %d: invalid JSON: %s",
                            problem.line, problem.column, problem.text);
}

json_t *fgx_json_member(const json_t *object, const char *key) {
    json_t *member = json_object_get(object, key);
    return json_is_null(member) ? NULL : member;
}

fugax_code fgx_json_expect(const json_t *value, json_type type, const char *what,
                           fugax_error *error) {
    static const char *const types[] = {
        [JSON_OBJECT] = "an object", [JSON_ARRAY] = "a list",  [JSON_STRING] = "text in quotes",
        [JSON_INTEGER] = "a number", [JSON_REAL] = "a number", [JSON_TRUE] = "true",
        [JSON_FALSE] = "false",      [JSON_NULL] = "null"};
    if (!value) {
        return fgx_fail(error, FUGAX_ERROR_FLUID, "%s is missing", what);
    }
    if (json_typeof(value) != type) {
        return fgx_fail(error, FUGAX_ERROR_FLUID, "%s must be %s, not %s", what, types[type],
                        types[json_typeof(value)]);
    }
    return FUGAX_OK;
}

fugax_code fgx_json_numbers(const json_t *list, size_t count, const char *what, double *numbers,
                            fugax_error *error) {
    fugax_code code = fgx_json_expect(list, JSON_ARRAY, what, error);
    if (!code && json_array_size(list) != count) {
        return fgx_fail(error, FUGAX_ERROR_FLUID, "%s must have %zu numbers, not %zu", what, count,
                        json_array_size(list));
    }
    for (size_t k = 0; !code && k < count; k++) {
        if (!json_is_real(json_array_get(list, k))) {
            return fgx_fail(error, FUGAX_ERROR_FLUID, "entry %zu of %s must be a number", k + 1,
                            what);
        }
        numbers[k] = json_real_value(json_array_get(list, k));
    }
    return code;
}

fugax_code fgx_json_known_keys(json_t *object, const char *const *keys, size_t count,
                               const char *what, fugax_error *error) {
    for (void *at = json_object_iter(object); at; at = json_object_iter_next(object, at)) {
        const char *key = json_object_iter_key(at);
        size_t match = 0;
        while (match < count && strcmp(key, keys[match]) != 0) {
            match++;
        }
        if (match == count) {
            struct name_list known = {""};
            for (size_t k = 0; k < count; k++) {
                fgx_list_name(&known, keys[k]);
            }
            return fgx_fail(error, FUGAX_ERROR_FLUID, "unknown key \"%s\" in %s: the keys are %s",
                            key, what, known.text);
        }
    }
    return FUGAX_OK;
}
