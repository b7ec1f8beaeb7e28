#include "json.h"

#include "definition.h"
#include "json_text.h"

#include <stdlib.h>
#include <string.h>

/* Jansson 2.14 does not notice when its token buffer fails to grow: it drops a byte from a name, or
 * aborts. So the object gets a first line with a key that is longer than any token. The buffer
 * grows, by doubling, only within that key, where a dropped byte is harmless and is detected. */
struct padded_json {
    char *text;
    size_t length, key_length;
};

static const char key_start[] = "{\"";

static struct padded_json pad(const char *text, size_t length, size_t longest_token) {
    size_t power_of_two = 16;
    while (power_of_two < longest_token) {
        power_of_two *= 2;
    }
    size_t brace = strcspn(text, "{");
    bool empty = text[brace + 1 + strspn(text + brace + 1, " \t\n")] == '}';
    const char *key_end = empty ? "\":0\n" : "\":0,\n";
    struct padded_json padded = {.key_length = power_of_two + 8};
    size_t head = strlen(key_start) + padded.key_length + strlen(key_end);
    padded.length = head + length;
    padded.text = malloc(padded.length + 1);
    if (padded.text) {
        char *key = stpcpy(padded.text, key_start);
        memset(key, '#', padded.key_length);
        memcpy(stpcpy(key + padded.key_length, key_end), text, length);
        padded.text[head + brace] = ' ';
    }
    return padded;
}

static json_t *load(struct padded_json padded, json_error_t *problem) {
    return json_loadb(padded.text, padded.length, JSON_REJECT_DUPLICATES, problem);
}

/* Jansson reports some failed allocations as errors of syntax. A true one comes again. */
static fugax_code explain_failure(struct padded_json padded, const json_error_t *problem,
                                  fugax_error *error) {
    json_error_t again;
    json_t *root = load(padded, &again);
    json_decref(root);
    if (root || !*problem->text || problem->position != again.position ||
        strcmp(problem->text, again.text) != 0) {
        return fgx_out_of_memory(error);
    }
    const char *number = strstr(problem->text, "'0'");
    size_t kept = number ? (size_t)(number - problem->text) : strlen(problem->text);
    return fgx_fail(error, FUGAX_ERROR_FLUID, "line %d, column %d: invalid JSON: %.*s%s",
                    problem->line - 1, problem->column, (int)kept, problem->text,
                    number ? "a number" : "");
}

/* The real that an integer stands for, or NULL if there is no memory. */
static json_t *next_number(const char **numbers) {
    double number = 0;
    memcpy(&number, *numbers, sizeof number);
    *numbers += sizeof number;
    return json_real(number);
}

/* Jansson keeps an object's keys in the order of the text. False if there is no memory. */
static bool restore_numbers(json_t *value, const char **numbers) {
    bool done = true;
    for (size_t k = 0; done && k < json_array_size(value); k++) {
        json_t *entry = json_array_get(value, k);
        done = json_is_integer(entry) ? !json_array_set_new(value, k, next_number(numbers))
                                      : restore_numbers(entry, numbers);
    }
    for (void *at = json_object_iter(value); done && at; at = json_object_iter_next(value, at)) {
        json_t *member = json_object_iter_value(at);
        done = json_is_integer(member) ? !json_object_iter_set_new(value, at, next_number(numbers))
                                       : restore_numbers(member, numbers);
    }
    return done;
}

static fugax_code parse_simplified(const char *text, size_t length, size_t longest_token,
                                   json_t **root, fugax_error *error) {
    if (text[strspn(text, " \t\n")] != '{') {
        return fgx_fail(error, FUGAX_ERROR_FLUID, "a fluid's JSON must be an object, in { and }");
    }
    struct padded_json padded = pad(text, length, longest_token);
    if (!padded.text) {
        return fgx_out_of_memory(error);
    }
    json_error_t problem;
    *root = load(padded, &problem);
    fugax_code code = *root ? FUGAX_OK : explain_failure(padded, &problem, error);
    char *key = padded.text + strlen(key_start);
    key[padded.key_length] = '\0';
    if (!code && json_object_del(*root, key) != 0) {
        code = fgx_out_of_memory(error);
    }
    free(padded.text);
    return code;
}

fugax_code fgx_json_parse(const char *text, size_t length, json_t **root, fugax_error *error) {
    struct text_buffer copy = {0};
    struct json_outline outline = {0};
    fgx_append(&copy, text, length);
    if (copy.failed) {
        return fgx_out_of_memory(error);
    }
    fugax_code code = fgx_simplify_json(copy.text, length, &outline, error);
    code = code ? code : parse_simplified(copy.text, length, outline.longest_token, root, error);
    const char *numbers = outline.numbers.text;
    if (!code && numbers && !restore_numbers(*root, &numbers)) {
        code = fgx_out_of_memory(error);
    }
    free(outline.numbers.text);
    free(copy.text);
    return code;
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
