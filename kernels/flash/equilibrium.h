/* The flash at given P and T. */
#ifndef FUGAX_KERNELS_FLASH_EQUILIBRIUM_H
#define FUGAX_KERNELS_FLASH_EQUILIBRIUM_H

#include "batch.h"

#define find_equilibria KERNEL(find_equilibria)

/* Takes the open cells from their present sets to stable ones, or sets their status. */
void find_equilibria(struct batch *batch);

#endif
