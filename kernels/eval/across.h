/* ln phi and its first derivatives for one cell, with its components across the lanes. The cell's
 * scalars fill every lane, so the chain is that of a batch, on rows that are LANES times shorter.
 */
#ifndef FUGAX_KERNELS_EVAL_ACROSS_H
#define FUGAX_KERNELS_EVAL_ACROSS_H

#include "cells.h"

/* Each row is padded with zeros to whole vectors. */
struct across {
    vec *root_a0, *root_a1, *b, *shift;
    vec *K;       /* [count] rows of 1 - kij */
    vec *q, *d_n; /* a row, and one of its derivative by T */
    vec *row;
};

#define take_across KERNEL(take_across)
#define mix_across KERNEL(mix_across)
#define write_across KERNEL(write_across)

/* For a request of those outputs alone. Gives NULL if its model or its arrays do not suit. */
struct across *take_across(struct arena *arena, const struct request *request,
                           struct across *across);

/* Sets the mixture's B and d. */
void mix_across(const struct model *model, const struct across *across, struct phase *phase);

void write_across(const struct model *model, const struct across *across,
                  const struct output *const outputs[JACOBIAN_OUTPUTS], const struct phase *phase,
                  const struct given *given);

#endif
