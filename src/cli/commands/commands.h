/* The commands. Each records its failure, if it has one. */
#ifndef FUGAX_CLI_COMMANDS_H
#define FUGAX_CLI_COMMANDS_H

#include "cli/options.h"

/* Runs a task over many cells, on every process of the team. Returns whether any cell is
 * bad_input or not_converged. */
bool run_batch(const struct options *options, const fugax_fluid *fluid);

/* Writes an envelope or a spinodal, and returns the same of its points. */
bool run_curve(const struct options *options, const fugax_fluid *fluid);

void print_fluid(const struct options *options, const fugax_fluid *fluid);
void print_kij(const struct options *options, const fugax_fluid *fluid);
void print_info(const struct options *options);

#endif
