/* The split into a fixed count of phases at given P and T. One that converges and is better than
 * its cell's set replaces that, and marks the cell `untested`. */
#ifndef FUGAX_KERNELS_FLASH_SPLIT_SPLIT_H
#define FUGAX_KERNELS_FLASH_SPLIT_SPLIT_H

#include "kernels/flash/descent.h"

/* Far past its bound on salt a model has deep minima with no meaning. A split that grows from a
 * trial phase may pass it by the first factor, and one that is sought in place of another by the
 * second. */
#define SALT_FOR_GROWTH 10.0
#define SALT_FOR_EXCHANGES 1.5

/* How far a start is trusted. */
struct terms {
    vec most_residual; /* at the start */
    vec most_salt;     /* in the units of salt_excess, beyond the feed's */
    vec most_gibbs;    /* at the end, relative to the cell's set */
};

/* The splits of one run of the pool. */
struct splits {
    struct batch *batch;
    size_t phases;
    double roughness; /* a gradient below this times ln K squared will do; 0 for an answer */
};

#define begin_splits KERNEL(begin_splits)
#define add_split KERNEL(add_split)
#define split_unstable_feeds KERNEL(split_unstable_feeds)

void begin_splits(struct splits *splits);

/* Starts from the y, the kinds and the fractions of the members in batch->guess. */
void add_split(const struct splits *splits, size_t vector, unsigned lanes,
               const struct terms *terms);

/* Splits each unstable lone phase, from the feed and a drop of its finding, from where there is a
 * way down. */
void split_unstable_feeds(struct batch *batch, double roughness);

#endif
