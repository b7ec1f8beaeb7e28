#include "buffer.h"

#include <stdlib.h>
#include <string.h>

void fgx_append(struct text_buffer *buffer, const char *bytes, size_t length) {
    if (!buffer->failed && buffer->length + length >= buffer->capacity) {
        size_t capacity = 2 * (buffer->length + length) + 256;
        char *grown = realloc(buffer->text, capacity);
        buffer->failed = !grown;
        if (grown) {
            buffer->text = grown;
            buffer->capacity = capacity;
        }
    }
    if (!buffer->failed) {
        memcpy(buffer->text + buffer->length, bytes, length);
        buffer->length += length;
        buffer->text[buffer->length] = '\0';
    }
}

void fgx_append_text(struct text_buffer *buffer, const char *text) {
    fgx_append(buffer, text, strlen(text));
}
