/* Which trial phases are tried. Each test sets a cell's `tpd` below zero if it finds it unstable.
 */
#ifndef FUGAX_KERNELS_FLASH_STABILITY_H
#define FUGAX_KERNELS_FLASH_STABILITY_H

#include "batch.h"

#define test_feeds KERNEL(test_feeds)
#define test_splits KERNEL(test_splits)

/* Tests the cells that have no split and are not bypassed. It stops at the first sign of
 * instability, unless it is to find the least distance. */
void test_feeds(struct batch *batch, bool to_minimum);

/* Tests the larger phase of the splits that are `improved`, and clears that mark. */
void test_splits(struct batch *batch);

INLINE unsigned unstable_lanes(const struct cell *cell) {
    return lanes_of(below(cell->tpd, 0));
}

/* Whether y is the larger phase. */
INLINE mask mostly_y(const struct cell *cell) {
    return less(cell->split.L, cell->split.V);
}

#endif
