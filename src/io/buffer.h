/* Text that grows. After a failed allocation it stays as it was, with `failed` set, so that a
 * writer can check once at its end. */
#ifndef FUGAX_IO_BUFFER_H
#define FUGAX_IO_BUFFER_H

#include <stdbool.h>
#include <stddef.h>

/* Zero it to start. `text` is terminated once anything was added; release it with free. */
struct text_buffer {
    char *text;
    size_t length, capacity;
    bool failed;
};

void fgx_append(struct text_buffer *buffer, const char *bytes, size_t length);
void fgx_append_text(struct text_buffer *buffer, const char *text);

#endif
