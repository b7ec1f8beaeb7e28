/* The saturation points of a feed with water: where a phase appears that is not aqueous. */
#ifndef FUGAX_BOUNDARY_SATURATION_WET_SEARCH_H
#define FUGAX_BOUNDARY_SATURATION_WET_SEARCH_H

#include "boundary/cells.h"
#include "boundary/sampler.h"

struct wet_search;

/* For a given LN_T or LN_P. NULL if it fails, with the error in the sampler, which outlives it. */
struct wet_search *fgx_wet_search_create(struct sampler *sampler, size_t fixed);

/* NULL is allowed. */
void fgx_wet_search_free(struct wet_search *search);

/* The outermost point of mole fractions z at a given T or P. `outward` is 1 for the upper branch
 * and -1 for the lower. The answer's incipient phase lasts until the next call. */
struct answer fgx_wet_saturation(struct wet_search *search, const double *z, double salinity,
                                 double given, double outward);

#endif
