/* What the boundary calls on many cells share: threads, and reading and writing a cell. */
#ifndef FUGAX_BOUNDARY_BATCH_H
#define FUGAX_BOUNDARY_BATCH_H

#include "driver/request.h"

/* Solves cells [begin, end). Sets `error` on failure. */
typedef void chunk_solver(const fugax_fluid *fluid, const struct request *request, size_t begin,
                          size_t end, fugax_error *error);

fugax_code fgx_solve_chunks(const fugax_fluid *fluid, const struct request *request, size_t chunk,
                            chunk_solver *solve, fugax_error *error);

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
