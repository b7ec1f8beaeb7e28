/* The records of a CSV file in any common encoding, read through a window of fixed size. */
#ifndef FUGAX_CLI_CSV_INPUT_H
#define FUGAX_CLI_CSV_INPUT_H

#include "cli/text.h"

#include "io/decode.h"

#include <stdio.h>

enum { MAX_LINE_SIZE = 1 << 20, MAX_COLUMNS = 1 << 14 };

/* A place in the window. It can be returned to until the window moves. */
struct csv_place {
    size_t offset;
    size_t line; /* how many lines come before it */
};

struct csv_input {
    FILE *file;
    struct text_decoder decoder;
    bool at_end;
    struct text window;
    struct csv_place next;
};

/* One line, or several if a quoted field spans them. Zero it to start. */
struct csv_record {
    size_t line;
    size_t count;  /* up to the last field that is not empty; 0 for an empty row */
    size_t fields; /* with the empty ones at the end */
    struct text text;
    char **items; /* unquoted and trimmed; `fields` of them */
    size_t capacity;
};

/* Moves the window on if less than a longest line is left in it. */
bool csv_fill(struct csv_input *input);

/* Whether the window holds another record for certain. After csv_fill, whether the file does. */
bool csv_has_record(const struct csv_input *input);

/* Reads the next record. A delimiter of ' ' stands for any run of spaces and tabs. */
bool csv_read_record(struct csv_input *input, char delimiter, struct csv_record *record);

void csv_free_record(struct csv_record *record);

/* What the label of a row says of it: "Total" is a SUM, and "Mean" a STATISTIC. */
enum summary { NO_SUMMARY, SUM, STATISTIC };
enum summary summary_named(const char *label);

/* Whether a spreadsheet would take this for a formula. We write an apostrophe before such text. */
bool looks_like_formula(const char *text);

#endif
