/* The table of results, and its writers for CSV and HDF5. */
#ifndef FUGAX_CLI_RESULTS_H
#define FUGAX_CLI_RESULTS_H

#include "cli/states/states.h"

/* An input or an output, with its values for the chunk at hand. */
struct field {
    const char *name;
    fugax_output_info info;
    const double *data; /* by cell */
    bool is_input;
    bool is_uniform;         /* `data` holds one cell's entries, which serve all */
    bool is_hidden;          /* a table needs it, but nobody has asked for it */
    const struct unit *unit; /* that it is shown in, or NULL for its own */
    enum basis divided_by;   /* the size of the cell, for that unit */
};

struct results {
    const struct options *options;
    const fugax_fluid *fluid;
    const struct states *states; /* NULL for a curve */
    struct grid grid;
    struct field *fields; /* the inputs come first */
    size_t field_count;
    struct names text_names; /* what the states' text columns are called here */

    void *writer;
    /* Writes the fields `from` up to `to`. The text goes with the first field and the status with
     * the last. Only a chunk of one cell may come in several parts. */
    bool (*write)(struct results *results, const struct chunk *chunk, size_t from, size_t to);
    void (*close)(struct results *results);
};

/* An HDF5 file if -o names one, else a table or CSV. Call close_results whatever this returns. */
bool open_results(struct results *results);

/* The file takes its place unless a failure has been recorded. */
bool close_results(struct results *results);

bool is_hdf5_name(const char *path);

/* By --format, or else on a terminal. */
bool shows_table(const struct options *options);

/* For the writers: */

/* Whether a column or dataset of ours, other than a component's, has this name. */
bool is_own_name(const struct results *results, const char *name);

/* Adds a CSV field that a spreadsheet shows as the given text, and never runs as a formula. */
void add_csv_text(struct text *line, const char *text);

bool open_csv_results(struct results *results);
bool open_table_results(struct results *results);
bool open_hdf5_results(struct results *results);

/* The version of the HDF5 library, or NULL in a build without it. */
const char *hdf5_version(void);

#endif
