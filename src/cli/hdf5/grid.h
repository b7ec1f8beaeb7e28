/* The grid that the datasets of a states file span together. */
#ifndef FUGAX_CLI_HDF5_GRID_H
#define FUGAX_CLI_HDF5_GRID_H

#include "source.h"

/* Sets states->grid from the sources that are used, and `scales` to those of its dimensions, or to
 * zeros. Datasets on different named dimensions span their product, as in netCDF and xarray. */
bool find_grid(struct states *states, const struct source *sources, size_t count,
               hobj_ref_t scales[H5S_MAX_RANK]);

/* Whether the source's cells are the grid's, in the same order. */
bool lies_on_grid(const struct source *source, const struct grid *grid, const hobj_ref_t *scales);

/* Prepares a used source that has one value, or lies on some of the grid's dimensions only. */
bool spread_over_grid(struct source *source, const struct grid *grid, const hobj_ref_t *scales);

#endif
