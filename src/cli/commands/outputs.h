/* The outputs that a command gives: those of --out, or else its own. */
#ifndef FUGAX_CLI_OUTPUTS_H
#define FUGAX_CLI_OUTPUTS_H

#include "cli/results/results.h"

/* An output of the library, or some of its entries, as in "liquid.x[C1]". */
struct choice {
    char *name;
    char output[FUGAX_NAME_SIZE];
    size_t entries;         /* of the whole output */
    size_t offset;          /* of the first that is chosen */
    fugax_output_info info; /* of those that are chosen */
    bool is_hidden;
};

struct choices {
    struct choice *items;
    size_t count;
};

/* Leaves out what the results hold already. Call free_choices whatever this returns. */
bool choose_outputs(const struct results *results, struct choices *choices);
void free_choices(struct choices *choices);

/* Moves the chosen entries of an array by cell together. */
void keep_chosen(const struct choice *choice, double *values, size_t cells);

#endif
