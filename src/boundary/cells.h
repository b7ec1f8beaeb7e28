/* What the boundary calls on many cells share: reading and writing a cell. */
#ifndef FUGAX_BOUNDARY_CELLS_H
#define FUGAX_BOUNDARY_CELLS_H

#include "boundary/solver.h"

/* Writes a cell's mole fractions to z. Returns its total amount, or NaN if it is bad input. */
double fgx_read_feed(const struct request *request, size_t cell, double *z);

/* Only the status counts from FUGAX_STATUS_NONE on. */
struct answer {
    fugax_status status;
    double T, P, V, kind;
    const double *incipient;
};

void fgx_write_answer(const struct request *request, size_t cell, const struct answer *answer);

#endif
