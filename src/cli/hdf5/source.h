/* One dataset of a states file. */
#ifndef FUGAX_CLI_HDF5_SOURCE_H
#define FUGAX_CLI_HDF5_SOURCE_H

#include "file.h"

struct source {
    const char *name;
    hid_t dataset;
    H5T_class_t kind;
    size_t rank;
    hsize_t shape[H5S_MAX_RANK];
    size_t first_column;
    size_t columns;   /* 1, or the components of "n" */
    size_t grid_rank; /* 0 if its one value serves every cell */
};

/* Opens the dataset of that name. Anything else, such as a group, gets a negative `dataset`. */
struct source open_source(hid_t file, const char *name);

/* Gives a chunked dataset a cache of up to `budget` bytes, so that a sweep unpacks it once. */
bool cache_source(hid_t file, struct source *source, size_t budget);

bool has_grid_shape(const struct source *source, const struct grid *grid);

/* Writes a shape like "(30, 20)". */
void describe_shape(const struct source *source, char *text, size_t size);

/* The bytes that a value takes as text, or 0 for a type that has no text. */
size_t text_size(const struct source *source);

/* Stores the chunk's cells in the source's columns, or in a text column. */
bool read_source(const struct source *source, const struct states *states, struct chunk *chunk);
bool read_source_text(const struct source *source, const struct states *states, struct chunk *chunk,
                      size_t text_column);

#endif
