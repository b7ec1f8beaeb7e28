/* Reads the plain CSV tables of tests/data/, a row at a time. */
#ifndef TESTS_TABLE_H
#define TESTS_TABLE_H

#include <stdio.h>

enum { TABLE_COLUMNS = 16, TABLE_LINE = 256 };

typedef struct table_row {
    char text[TABLE_LINE];
    size_t start[TABLE_COLUMNS];
    size_t columns;
} table_row;

typedef struct table {
    FILE *file;
    table_row header, row;
} table;

/* Opens tests/data/NAME.csv. */
table table_open(const char *name);

/* Moves to the next row and returns 1, or closes the file and returns 0. */
int table_next(table *rows);

const char *table_text(const table *rows, const char *column);
double table_number(const table *rows, const char *column);

#endif
