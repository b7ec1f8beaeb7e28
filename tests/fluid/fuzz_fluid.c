/* libFuzzer's target for decks and JSON. Which of them it explores depends on its seeds.
 *
 * It opens no file. Link it with --wrap=fgx_open_file: form feeds divide the input into the fluid
 * file and the files that it includes, which are told apart by their names' last characters. */
#include "fluid/source.h"

#include <fugax/fluid.h>

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
fugax_code __wrap_fgx_open_file(const char *path, struct source **source, fugax_error *error);

enum { MOST_FILES = 4, MOST_OPENINGS = 40 };

static struct {
    char *start[MOST_FILES];
    size_t size[MOST_FILES];
    size_t count, openings;
} files;

static void require(bool condition, const char *what) {
    if (!condition) {
        (void)fprintf(stderr, "not true: %s\n", what);
        abort();
    }
}

fugax_code __wrap_fgx_open_file(const char *path, struct source **source, fugax_error *error) {
    size_t length = strlen(path);
    size_t index = length ? (unsigned char)path[length - 1] % MOST_FILES : MOST_FILES;
    *source = NULL;
    if (index >= files.count || !files.size[index] || ++files.openings > MOST_OPENINGS) {
        return fgx_fail(error, FUGAX_ERROR_FILE, CANNOT_READ "%s", path);
    }
    *source = calloc(1, sizeof **source + length + 1);
    require(*source, "there is memory");
    memcpy((*source)->path, path, length);
    (*source)->line = 1;
    (*source)->file = fmemopen(files.start[index], files.size[index], "rb");
    require((*source)->file, "there is memory");
    return FUGAX_OK;
}

static void divide(char *bytes, size_t size) {
    files.count = files.openings = 0;
    for (size_t at = 0; at < size && files.count < MOST_FILES; files.count++) {
        const char *end = memchr(bytes + at, '\f', size - at);
        files.start[files.count] = bytes + at;
        files.size[files.count] = end ? (size_t)(end - bytes) - at : size - at;
        at += files.size[files.count] + 1;
    }
}

static void check_fluid(const fugax_fluid *fluid) {
    for (size_t k = 0; fugax_fluid_warning(fluid, k); k++) {
        require(fgx_is_utf8(fugax_fluid_warning(fluid, k)), "a warning is UTF-8");
    }
    char *json = NULL;
    char *again = NULL;
    fugax_fluid *copy = NULL;
    require(!fugax_fluid_json(fluid, &json, NULL), "a fluid prints");
    require(!fugax_fluid_parse(json, NULL, &copy, NULL), "what it prints loads");
    require(!fugax_fluid_json(copy, &again, NULL) && !strcmp(json, again), "and prints the same");
    fugax_free(json);
    fugax_free(again);
    fugax_fluid_free(copy);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *bytes = malloc(size + 1);
    require(bytes, "there is memory");
    divide(memcpy(bytes, data, size), size);
    fugax_fluid_options options = {
        .size = sizeof options, .units = (fugax_units)(size % 4), .region = size % 3};
    fugax_fluid *fluid = NULL;
    fugax_error error;
    fugax_code code = fugax_fluid_load("folder/0", &options, &fluid, &error);
    if (code) {
        require(!fluid && error.code == code && code != FUGAX_ERROR_MEMORY, "a refusal is clean");
        require(fgx_is_utf8(error.message), "a message is UTF-8");
    } else {
        check_fluid(fluid);
    }
    fugax_fluid_free(fluid);
    free(bytes);
    return 0;
}
