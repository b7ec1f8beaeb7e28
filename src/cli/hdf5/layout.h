/* An HDF5 result file without its results. */
#ifndef FUGAX_CLI_HDF5_LAYOUT_H
#define FUGAX_CLI_HDF5_LAYOUT_H

#include "cli/results/results.h"
#include "file.h"

/* Writes every attribute and creates every dataset. Those of a known grid have their full size,
 * and the others can grow. */
bool lay_out_file(const struct results *results, const char *path);

#endif
