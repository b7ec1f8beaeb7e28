#include "support.h"

#include <stdlib.h>
#include <string.h>

static int read_row(FILE *file, table_row *row) {
    if (!fgets(row->text, sizeof row->text, file)) {
        return 0;
    }
    row->columns = 0;
    for (size_t at = 0; row->text[at] && row->columns < TABLE_COLUMNS;) {
        row->start[row->columns++] = at;
        at += strcspn(row->text + at, ",\n");
        if (row->text[at]) {
            row->text[at++] = '\0';
        }
    }
    return 1;
}

table table_open(const char *name) {
    char path[sizeof TEST_DATA + TABLE_LINE];
    snprintf(path, sizeof path, "%s/%s.csv", TEST_DATA, name);
    table rows = {.file = fopen(path, "r")};
    assert_that(rows.file && read_row(rows.file, &rows.header), "cannot read %s", path);
    return rows;
}

int table_next(table *rows) {
    if (read_row(rows->file, &rows->row)) {
        return 1;
    }
    fclose(rows->file);
    return 0;
}

const char *table_text(const table *rows, const char *column) {
    size_t k = 0;
    while (k < rows->header.columns &&
           strcmp(rows->header.text + rows->header.start[k], column) != 0) {
        k++;
    }
    assert_that(k < rows->header.columns && k < rows->row.columns, "no column %s", column);
    return rows->row.text + rows->row.start[k];
}

double table_number(const table *rows, const char *column) {
    return strtod(table_text(rows, column), NULL);
}
