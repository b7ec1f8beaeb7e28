/* Words in aligned columns, for a terminal. */
#ifndef FUGAX_CLI_TABLE_SHEET_H
#define FUGAX_CLI_TABLE_SHEET_H

#include "cli/text.h"

#include <stdio.h>

/* Set `columns` and zero the rest to start. Words are added row by row. */
struct sheet {
    size_t columns;
    size_t keys; /* the first columns, which are repeated where the rest do not fit the width */
    bool is_labelled; /* the first column is set flush left */
    struct names words;
};

void add_word(struct sheet *sheet, const char *word);

/* With six digits. */
void add_number(struct sheet *sheet, double value);

/* Prints the sheet and empties it. */
void print_sheet(struct sheet *sheet, FILE *stream);

#endif
