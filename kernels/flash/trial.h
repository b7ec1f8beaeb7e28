/* Minimising the tangent-plane distance of a trial phase. */
#ifndef FUGAX_KERNELS_FLASH_TRIAL_H
#define FUGAX_KERNELS_FLASH_TRIAL_H

#include "pool.h"

/* A distance so negative that the split needs no better start. */
#define PLAINLY_UNSTABLE (-1e-2)

#define step_trials KERNEL(step_trials)

/* A finished trial leaves its cell the least distance that proves instability, if it found one. */
void step_trials(struct batch *batch, size_t first, size_t length);

#endif
