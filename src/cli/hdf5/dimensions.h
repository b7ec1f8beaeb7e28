/* The named dimensions of a result, if its states had them: netCDF and xarray see those names. */
#ifndef FUGAX_CLI_HDF5_DIMENSIONS_H
#define FUGAX_CLI_HDF5_DIMENSIONS_H

#include "cli/results/results.h"
#include "copy.h"

/* Attaches the copies of the grid's scales to the results, and the components' names. */
bool name_dimensions(struct copy *copy, const struct results *results);

#endif
