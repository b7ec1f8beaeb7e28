/* Cells and their results, stored by cell, for tests that are not about layouts. */
#ifndef TESTS_BATCH_H
#define TESTS_BATCH_H

#include "support.h"

typedef struct batch {
    size_t cells, components;
    const char *given; /* "P", or "V" if the array P holds volumes */
    double *P, *T, *n;
    const char *thermal;                  /* "T", or "H", "S" or "U" if the array T holds those */
    double *salinity;                     /* or NULL for the fluid's own */
    const double *state, *wide_state, *K; /* of a warm flash, or NULL; not owned */
} batch;

/* P is drawn evenly in its logarithm, and amounts as by random_feed. */
typedef struct region {
    double P[2], T[2], spread;
} region;

/* Cells with the fluid's feed at one state, and cells drawn from a region. */
batch batch_at(const fugax_fluid *fluid, size_t cells, double P, double T);
batch batch_draw(const fugax_fluid *fluid, size_t cells, region where, uint64_t seed);

/* Gives each cell a salinity of its own, drawn from a range. */
void batch_salt(batch *cells, double least, double most, uint64_t seed);

/* A copy of a batch's cells, without its guesses. */
batch batch_copy(const batch *cells);
void batch_free(batch *cells);

/* Some of a batch's cells, sharing its memory. */
batch batch_part(const batch *cells, size_t first, size_t count);

double *amounts(const batch *cells, size_t cell);
void copy_cell(const batch *to, size_t to_cell, const batch *from, size_t from_cell);

/* Text that lets a failure be reproduced. It lasts until the next call. */
const char *describe_cell(const batch *cells, size_t cell);

enum { BATCH_INPUTS = 6, MAX_OUTPUTS = 320 };

typedef struct results {
    size_t count;
    char names[MAX_OUTPUTS][FUGAX_NAME_SIZE];
    fugax_output_info info[MAX_OUTPUTS];
    fugax_output outputs[MAX_OUTPUTS];
    uint8_t *status;
    size_t max_phases; /* of the call */
} results;

/* Stands for all outputs that the call can give and that depend on their own cell alone. */
#define ALL_OUTPUTS NULL

/* Room for the outputs named in a list with spaces between. */
results *results_create(fugax_task task, const fugax_fluid *fluid, size_t cells, const char *names);

/* The same for a call that may have other inputs than P, T and n, or more than two phases. */
results *results_for(fugax_task task, const fugax_fluid *fluid, const batch *cells,
                     const char *names, const fugax_options *options);
void results_free(results *all);

/* fugax_eval, fugax_flash or fugax_stability, as `task` says. */
fugax_code call_task(fugax_task task, const fugax_fluid *fluid, size_t cells,
                     const fugax_input *inputs, size_t input_count, const fugax_output *outputs,
                     size_t output_count, uint8_t *status, const fugax_options *options,
                     fugax_error *error);

/* Fills up to BATCH_INPUTS `inputs`, and returns how many there are. */
size_t batch_inputs(const batch *cells, fugax_input *inputs);

results *compute(fugax_task task, const fugax_fluid *fluid, const batch *cells, const char *names,
                 const fugax_options *options);
results *evaluate(const fugax_fluid *fluid, const batch *cells, const char *names,
                  fugax_phase phase);
results *flash(const fugax_fluid *fluid, const batch *cells, const char *names);

results *flash_into(size_t max_phases, const fugax_fluid *fluid, const batch *cells,
                    const char *names);

/* Whether the fluid has what a pair, such as "PH", needs. */
int can_be_given(const fugax_fluid *fluid, const char *pair);

/* Says which pair the arrays P and T hold. */
void batch_name_pair(batch *cells, const char *pair);

/* A copy of the cells, given by a pair of the whole-cell outputs of their flash. */
batch batch_given(const char *pair, const batch *cells, const results *flashed);

int has_output(const results *all, const char *name);
size_t output_index(const results *all, const char *name);

/* The component indices of an entry, in ascending order. */
void sorted_indices(size_t entry, size_t rank, size_t components, size_t index[3]);

/* The largest magnitude. */
double largest(const double *values, size_t count);

/* A cell's entries of an output, by its place in the list or by its name; and its first entry. */
const double *entries_at(const results *all, size_t output, size_t cell);
const double *entries(const results *all, const char *name, size_t cell);
double value(const results *all, const char *name, size_t cell);

/* The entries of PHASE.QUANTITY. */
const double *of_phase(const results *all, const char *phase, const char *quantity, size_t cell);

/* Fails unless a cell of `actual` has the status and the bits of a cell of `expected`. */
void assert_same_cell(const results *actual, size_t cell, const results *expected,
                      size_t expected_cell);

/* Equal bits, or both NaN. */
int same_bits(double a, double b);

#endif
