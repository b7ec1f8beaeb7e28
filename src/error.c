#include "error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* Cutting a long message must not leave half a UTF-8 character at its end. */
static void drop_last_character(char *text) {
    size_t end = strlen(text);
    while (end > 0 && ((unsigned char)text[end - 1] & 0xC0U) == 0x80U) {
        end--;
    }
    text[end > 0 ? end - 1 : 0] = '\0';
}

fugax_code fgx_fail(fugax_error *error, fugax_code code, const char *format, ...) {
    if (error) {
        va_list values;
        va_start(values, format);
        int length = vsnprintf(error->message, sizeof error->message, format, values);
        va_end(values);
        if (length >= (int)sizeof error->message) {
            drop_last_character(error->message);
        }
        error->code = code;
    }
    return code;
}

fugax_code fgx_out_of_memory(fugax_error *error) {
    return fgx_fail(error, FUGAX_ERROR_MEMORY, "out of memory");
}

fugax_code fgx_read_sized(const void *given, void *ours, size_t size, const char *type,
                          fugax_error *error) {
    enum { LARGEST_PLAUSIBLE = 4096 };
    memset(ours, 0, size);
    if (!given) {
        return FUGAX_OK;
    }
    size_t given_size = *(const size_t *)given;
    if (given_size < sizeof given_size || given_size > LARGEST_PLAUSIBLE) {
        return fgx_fail(error, FUGAX_ERROR_ARGUMENT, "%s.size is %zu: set it to sizeof(%s)", type,
                        given_size, type);
    }
    for (size_t byte = size; byte < given_size; byte++) {
        if (((const unsigned char *)given)[byte]) {
            return fgx_fail(error, FUGAX_ERROR_UNSUPPORTED,
                            "%s sets a field that fugax %s does not know", type, fugax_version());
        }
    }
    memcpy(ours, given, given_size < size ? given_size : size);
    return FUGAX_OK;
}
