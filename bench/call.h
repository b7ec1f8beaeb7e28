/* A call of the public API with all its arrays, ready to be made again and again. */
#ifndef BENCH_CALL_H
#define BENCH_CALL_H

#include "states.h"

enum { MAX_INPUTS = 4, MAX_OUTPUTS = 24 };

/* Lists of outputs, ending in NULL. */
extern const char *const LNPHI[];
extern const char *const JACOBIAN[];
extern const char *const SECOND_ORDER[];
extern const char *const SPLIT[];

struct call {
    const fugax_fluid *fluid;
    fugax_task task;
    fugax_layout layout;
    fugax_options options;
    size_t cells;

    fugax_input inputs[MAX_INPUTS];
    size_t input_entries[MAX_INPUTS];
    size_t input_count;

    fugax_output outputs[MAX_OUTPUTS];
    size_t output_entries[MAX_OUTPUTS];
    size_t output_count;

    uint8_t *status;
};

/* A saturation call takes the states' temperatures, and not their pressures. */
struct call *call_new(const fugax_fluid *fluid, fugax_task task, struct states states,
                      fugax_layout layout, const char *const *outputs);

/* The same call on the same arrays. */
struct call *call_copy(const struct call *call);

void call_add_input(struct call *call, const char *name, const double *by_cell, size_t entries);
void call_add_output(struct call *call, const char *name, unsigned flags);

/* Makes an output of `source` an input of `call`. */
void call_feed(struct call *call, const struct call *source, const char *name);

/* A work_function. */
void call_make(void *context);

double call_value(const struct call *call, size_t output, size_t cell, size_t entry);
bool call_solved(const struct call *call, size_t cell);

/* Numbers per cell. */
size_t call_reads(const struct call *call);
size_t call_writes(const struct call *call);

/* Makes the call and queues it. Its record gets the numbers moved and the cells of each status. */
json_t *add_call(struct run *run, const char *label, struct call *call);

/* Makes a by-cell call through a plan, one cell at a time, and queues that. */
void add_one_by_one(struct run *run, const char *label, const struct call *call);

/* Ends the run unless two calls that were made agree in the outputs of `reference`, wherever both
 * solved a cell. */
void require_agreement(const char *label, const struct call *call, const struct call *reference,
                       double tolerance);

#endif
