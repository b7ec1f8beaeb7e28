/* A problem for the peers, fugax's answers to it, and how far another answer is from those. */
#ifndef BENCH_ANSWERS_H
#define BENCH_ANSWERS_H

#include "peer.h"
#include "states.h"

/* Peers get a cubic with constant kij (those of the first cell), and no volume shift or Omegas.
 * Returns what fugax gives for that fluid, or NULL if it has another equation of state. */
double *pose_problem(struct problem *problem, enum peer_task task, const fugax_fluid *fluid,
                     struct states states);

/* The largest difference within one cell, without dimension; infinite for a failure or for another
 * number of phases. */
double answer_difference(const struct problem *problem, size_t cell, const double *ours,
                         const double *theirs);

#endif
