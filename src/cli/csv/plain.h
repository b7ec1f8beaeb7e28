/* Rows as programs write them, read on all threads. A row with anything else in it, or anything
 * wrong, is left to the full reader, and so is whatever could teach it about the file. */
#ifndef FUGAX_CLI_CSV_PLAIN_H
#define FUGAX_CLI_CSV_PLAIN_H

#include "cli/states/states.h"
#include "number.h"
#include "records.h"

/* What the full reader knows. */
struct plain_rules {
    const struct states *states;
    const bool *is_void;
    char delimiter;
    struct number_style style;
    bool is_ascii_only;
};

/* Zero it to start, and free `starts`. */
struct plain_pace {
    size_t rows;    /* to try at once: more after a success */
    size_t misses;  /* tries in a row that have read next to nothing */
    size_t rest;    /* calls that are left out after those */
    size_t *starts; /* of the lines */
};

/* Reads plain rows from the window into the chunk's cells from `first` on, and returns how many. */
size_t read_plain_rows(const struct plain_rules *rules, struct plain_pace *pace,
                       struct csv_input *input, struct chunk *chunk, size_t first);

#endif
