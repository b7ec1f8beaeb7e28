/* The state that a caller keeps between flashes of a cell. */
#ifndef FUGAX_KERNELS_FLASH_WARM_H
#define FUGAX_KERNELS_FLASH_WARM_H

#include "batch.h"

#define start_warm KERNEL(start_warm)
#define write_state KERNEL(write_state)

/* Splits the cells whose state still leads to a split, and marks those that may be bypassed. */
void start_warm(struct batch *batch);

void write_state(struct batch *batch, size_t vector, const struct array *state);

#endif
