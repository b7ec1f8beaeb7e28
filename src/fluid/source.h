/* A file or a string, read as decoded text a chunk at a time: a whole deck can be gigabytes. */
#ifndef FUGAX_FLUID_SOURCE_H
#define FUGAX_FLUID_SOURCE_H

#include "error.h"
#include "io/decode.h"

#include <stdio.h>

/* How the messages start that name their file already. */
#define CANNOT_READ "cannot read "

enum { SOURCE_CHUNK = 16384, SOURCE_LOOK_AHEAD = 1024 };

struct source {
    FILE *file;         /* NULL for a string */
    const char *unread; /* of the string */
    struct text_decoder decoder;
    bool ended;
    int read_errno;
    size_t bytes_read;
    size_t line;       /* of the next character, from 1 */
    size_t at, length; /* in `text` */
    char bytes[SOURCE_CHUNK];
    char text[SOURCE_LOOK_AHEAD + DECODED_SIZE(SOURCE_CHUNK)];
    char path[]; /* empty for a string */
};

fugax_code fgx_open_file(const char *path, struct source **source, fugax_error *error);
fugax_code fgx_open_string(const char *text, struct source **source, fugax_error *error);

/* NULL is allowed. */
void fgx_close_source(struct source *source);

/* Refuses a source that ended because it could not be read. */
fugax_code fgx_check_source(const struct source *source, fugax_error *error);

/* Replaces a chunk that is used up. False at the end of the text. */
bool fgx_refill(struct source *source);

/* Makes SOURCE_LOOK_AHEAD bytes follow `at` in `text`, or all that are left. */
void fgx_look_ahead(struct source *source);

/* The next byte, or EOF. */
static inline int fgx_peek(struct source *source) {
    return source->at < source->length || fgx_refill(source)
               ? (unsigned char)source->text[source->at]
               : EOF;
}

static inline int fgx_take(struct source *source) {
    int c = fgx_peek(source);
    source->at += c != EOF;
    source->line += c == '\n';
    return c;
}

#endif
