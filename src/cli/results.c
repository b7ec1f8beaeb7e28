#include "results.h"

#include "report.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool is_hdf5_name(const char *path) {
    const char *dot = path ? strrchr(path, '.') : NULL;
    return dot && is_one_of(dot + 1, "h5|hdf5|hdf|he5");
}

bool is_own_name(const struct results *results, const char *name) {
    for (size_t k = 0; k < results->field_count; k++) {
        const struct field *field = &results->fields[k];
        size_t length = strlen(field->name);
        if (!strncmp(name, field->name, length) &&
            (!name[length] ||
             (name[length] == '[' && (field->info.rank || field->info.entries > 1)))) {
            return true;
        }
    }
    return !strcmp(name, "status");
}

/* Each column is written once. New results replace those of an earlier run, and a repeated name
 * gets a number. */
static void name_text_columns(struct results *results) {
    const struct names *columns = &results->states->text_columns;
    bool warned = false;
    for (size_t k = 0; k < columns->count; k++) {
        const char *name = columns->items[k];
        if (is_own_name(results, name)) {
            if (!warned) {
                warn("%s: the results replace its columns of the same name, such as \"%s\"",
                     results->states->path, name);
            }
            warned = true;
            names_add(&results->text_names, "");
            continue;
        }
        struct text unique = {0};
        text_add(&unique, name);
        while (names_contain(&results->text_names, unique.data)) {
            char number[32];
            (void)snprintf(number, sizeof number, " (%zu)", k + 1);
            text_add(&unique, number);
        }
        names_add(&results->text_names, unique.data);
        free(unique.data);
    }
}

bool open_results(struct results *results) {
    if (results->states) {
        name_text_columns(results);
    }
    return is_hdf5_name(results->options->output_path) ? open_hdf5_results(results)
                                                       : open_csv_results(results);
}

bool close_results(struct results *results) {
    if (results->close) {
        results->close(results);
    }
    names_free(&results->text_names);
    return !failure_code();
}
