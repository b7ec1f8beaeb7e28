/* thermopack's flashes at given H, S, or U and V, as round trips from its own flash at P and T. */
#ifndef BENCH_THERMOPACK_GIVEN_H
#define BENCH_THERMOPACK_GIVEN_H

#include "thermopack_library.h"

/* Finds each cell's given values, and the cells on which thermopack ends its process. */
void prepare_given(const struct problem *posed);

/* Writes P and T, or NaN without any work for a cell that would end the process. */
void solve_given(size_t cell, double *answer);

#endif
