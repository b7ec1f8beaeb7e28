/* What the HDF5 reader and writer share. docs/file-formats.md defines the format. */
#ifndef FUGAX_CLI_HDF5_FILE_H
#define FUGAX_CLI_HDF5_FILE_H

#include "cli/states/states.h"

#include <hdf5.h>

/* Raised only by a change that an older reader would misread. */
enum { FORMAT_VERSION = 1 };
#define FORMAT_ATTRIBUTE "fugax_format_version"

/* Call this before any other use of HDF5. It may be called again. */
void hdf5_start(void);

/* Whether a call of HDF5 succeeded. If not, its deepest cause is recorded. */
bool hdf5_ok(int64_t result);

/* The type of UTF-8 strings of any length. Close it with H5Tclose. */
hid_t string_type(void);

/* Adds `count` strings in the memory type `type` to a list, and releases them. */
void take_strings(hid_t type, void *strings, size_t count, struct names *list);

/* Adds the strings of an attribute, if there is one, to a list. */
bool read_text_attribute(hid_t object, const char *name, struct names *list);

/* Whether an object has an attribute of text that starts so. */
bool has_text_attribute(hid_t object, const char *name, const char *start);

/* Reads an attribute of up to `room` numbers, and returns their count; 0 if it is no such thing. */
size_t read_number_attribute(hid_t object, const char *name, double *values, size_t room);

/* Takes over `space`. */
bool put_attribute(hid_t object, const char *name, hid_t type, hid_t space, const void *values);

/* 0 if there is no such object. */
hobj_ref_t reference_to(hid_t place, const char *path);

/* Consecutive cells of a dataset whose first dimensions are a grid's, and their place in memory. */
struct cell_run {
    size_t grid_rank;
    size_t first;
    size_t cells;
    hid_t memory_type;
};

bool read_cells(hid_t dataset, struct cell_run run, void *memory);
bool write_cells(hid_t dataset, struct cell_run run, const void *memory);

/* The open file of states that came from HDF5. */
hid_t hdf5_states_file(const struct states *states);

/* The scales of its grid's dimensions; zeros if they have no names. */
const hobj_ref_t *hdf5_states_scales(const struct states *states);

#endif
