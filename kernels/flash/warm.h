/* Warm starts, and the bypass of stability tests. */
#ifndef FUGAX_KERNELS_FLASH_WARM_H
#define FUGAX_KERNELS_FLASH_WARM_H

#include "batch.h"

#define guess_from_state KERNEL(guess_from_state)
#define grant_bypass KERNEL(grant_bypass)
#define start_warm KERNEL(start_warm)
#define keep_bypass KERNEL(keep_bypass)
#define write_state KERNEL(write_state)
#define bypass_radius KERNEL(bypass_radius)

INLINE bool has_state(const struct request *request) {
    return request->given[IN_STATE] || request->given[IN_WIDE_STATE];
}

/* Sets batch->guess, P and T from the input state. Gives the lanes where it has that many phases.
 */
unsigned guess_from_state(const struct batch *batch, size_t vector, size_t phases, vec *P, vec *T);

/* Marks the open lanes as bypassed whose set is near the one that their state was tested for. */
void grant_bypass(const struct batch *batch, size_t vector);

/* Splits the open cells at their P and T from their states and their K, and grants the bypass. */
void start_warm(struct batch *batch);

/* The second writes "state" or "wide_state". The first reads what it keeps of the input state,
 * which may be the same array. */
void keep_bypass(const struct batch *batch, size_t vector);
void write_state(struct batch *batch, size_t vector, const struct output *output);

/* How far a set that has passed its test may move, as a share of P and of each mole fraction. */
vec bypass_radius(struct batch *batch, const struct cell *cell, size_t phases);

#endif
