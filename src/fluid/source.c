#include "source.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static struct source *new_source(const char *path) {
    size_t size = strlen(path) + 1;
    struct source *source = calloc(1, sizeof *source + size);
    if (source) {
        source->line = 1;
        memcpy(source->path, path, size);
    }
    return source;
}

static fugax_code refuse_file(const char *path, int number, fugax_error *error) {
    char reason[128] = "unknown error";
    if (number == ENOMEM) {
        return fgx_out_of_memory(error);
    }
    (void)strerror_r(number, reason, sizeof reason);
    return fgx_fail(error, FUGAX_ERROR_FILE, CANNOT_READ "%s: %s", path, reason);
}

fugax_code fgx_open_file(const char *path, struct source **source, fugax_error *error) {
    *source = new_source(path);
    if (!*source) {
        return fgx_out_of_memory(error);
    }
    (*source)->file = fopen(path, "rbe");
    if ((*source)->file) {
        (void)setvbuf((*source)->file, NULL, _IONBF, 0); /* the chunks are the buffer */
        return FUGAX_OK;
    }
    fugax_code code = refuse_file(path, errno, error);
    free(*source);
    *source = NULL;
    return code;
}

fugax_code fgx_open_string(const char *text, struct source **source, fugax_error *error) {
    *source = new_source("");
    if (!*source) {
        return fgx_out_of_memory(error);
    }
    (*source)->unread = text;
    return FUGAX_OK;
}

void fgx_close_source(struct source *source) {
    if (source && source->file) {
        (void)fclose(source->file);
    }
    free(source);
}

fugax_code fgx_check_source(const struct source *source, fugax_error *error) {
    return source->read_errno ? refuse_file(source->path, source->read_errno, error) : FUGAX_OK;
}

static size_t read_chunk(struct source *source) {
    if (source->file) {
        size_t size = fread(source->bytes, 1, SOURCE_CHUNK, source->file);
        source->read_errno = ferror(source->file) ? errno : 0;
        return size;
    }
    size_t size = strnlen(source->unread, SOURCE_CHUNK);
    memcpy(source->bytes, source->unread, size);
    source->unread += size;
    return size;
}

void fgx_look_ahead(struct source *source) {
    while (source->length - source->at < SOURCE_LOOK_AHEAD && !source->ended) {
        source->length -= source->at;
        memmove(source->text, source->text + source->at, source->length);
        source->at = 0;
        size_t size = read_chunk(source);
        source->bytes_read += size;
        source->ended = size < SOURCE_CHUNK;
        source->length += fgx_decode_text(&source->decoder, source->bytes, size, source->ended,
                                          source->text + source->length);
    }
}

bool fgx_refill(struct source *source) {
    source->at = source->length = 0;
    fgx_look_ahead(source);
    return source->length > 0;
}
