/* The split into two phases. A split that converges, and lowers its cell's Gibbs energy, replaces
 * the cell's and marks it `divided` and `improved`. */
#ifndef FUGAX_KERNELS_FLASH_SPLIT_H
#define FUGAX_KERNELS_FLASH_SPLIT_H

#include "batch.h"

#define add_split_from_trial KERNEL(add_split_from_trial)
#define add_split_from_guess KERNEL(add_split_from_guess)
#define run_splits KERNEL(run_splits)
#define compose_phases KERNEL(compose_phases)

/* Starts from the feed and a drop of its unstable trial phase, from where there is a way down. */
void add_split_from_trial(struct batch *batch, size_t vector, unsigned lanes);

/* Starts from a guess at ln K, and gives up if that puts the feed outside the two phases, or if
 * ln f differs between them by more than `most_residual`. */
void add_split_from_guess(struct batch *batch, size_t vector, unsigned lanes, const vec *lnK,
                          double most_residual);

void run_splits(struct batch *batch);

/* The mole fractions of a cell's two phases. Without a split both are the feed's. */
void compose_phases(const struct batch *batch, const struct cell *cell, vec *x, vec *y);

#endif
