/* The flash at given (P, H), (P, S), (V, T) or (U, V). */
#ifndef FUGAX_KERNELS_FLASH_GIVEN_GIVEN_H
#define FUGAX_KERNELS_FLASH_GIVEN_GIVEN_H

#include "search.h"

/* At most (U, V), (V, T) and (P, T), each inside the one before. */
enum { SEARCHES = 3 };

struct given {
    struct states states;
    struct search searches[SEARCHES];
};

#define lay_out_given KERNEL(lay_out_given)
#define find_given KERNEL(find_given)

void lay_out_given(struct arena *arena, struct batch *batch, struct given *given);

/* Gives each cell of a batch that has been read its P, T, set and status. */
void find_given(struct given *given);

#endif
