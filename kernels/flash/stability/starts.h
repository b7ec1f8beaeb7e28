/* Where trial phases start. */
#ifndef FUGAX_KERNELS_FLASH_STABILITY_STARTS_H
#define FUGAX_KERNELS_FLASH_STABILITY_STARTS_H

#include "trial.h"

enum origin {
    FROM_FEED,     /* times Wilson's K to a power; a positive one leads away from its own density */
    FROM_HEAVIEST, /* member, times that; water counts only if it is alone */
    FROM_LIGHTEST,
    IDEAL_GAS,
    MIDPOINTS, /* of each pair of members */
    WATER,     /* one step from the pure liquid */
    SOLVENTS,  /* likewise, for each but water */
    SALT,      /* the feed and the lightest member, with less salt and with the most */
    NO_MORE
};

struct start {
    enum origin origin;
    double power;
};

#define add_starts KERNEL(add_starts)

/* Adds a trial for each of a list that ends in NO_MORE, as far as it applies to the model. */
void add_starts(const struct trials *trials, size_t vector, unsigned lanes,
                const struct start *list);

#endif
