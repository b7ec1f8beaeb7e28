#include "error.h"

#include "io/decode.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* A message may quote any bytes, and may be cut inside a character. */
static void mend_utf8(char *text) {
    for (text += fgx_utf8_span(text); *text; text += fgx_utf8_span(text)) {
        *text = '?';
    }
}

fugax_code fgx_fail(fugax_error *error, fugax_code code, const char *format, ...) {
    if (error) {
        va_list values;
        va_start(values, format);
        (void)vsnprintf(error->message, sizeof error->message, format, values);
        va_end(values);
        mend_utf8(error->message);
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
