/* Sets the peers to work beside fugax. */
#ifndef BENCH_COMPARISON_H
#define BENCH_COMPARISON_H

#include "peer.h"
#include "states.h"

/* Enough cells for a peer that takes milliseconds for one. */
enum { SLOW_PEER_CELLS = 128 };

/* Compares each peer's answers with ours, records the outcome under "peers", and queues those
 * that ran. */
void add_peers(struct run *run, enum peer_task task, const fugax_fluid *fluid,
               struct states states);

/* The envelope of the fluid's feed, between the pressures that peers are given too. */
fugax_curve *trace_envelope(const fugax_fluid *fluid);

#endif
