/* The machine's limits, and what a call asks of it. */
#ifndef BENCH_MACHINE_H
#define BENCH_MACHINE_H

#include "probes.h"

/* NULL if this machine cannot run the instruction set. */
const struct probes *probes_of(fugax_isa isa);

/* Tries every way to only move the call's bytes with such stores, and queues the fastest. */
void add_fastest_move(struct run *run, const char *label, const struct call *call,
                      enum store_kind stores);

/* Queues "move_plain" and "move_streaming". They overwrite the call's outputs. */
void add_fastest_moves(struct run *run, const struct call *call);

/* If the settings ask for it, steps through the call and records how often each instruction ran.
 * Records nothing where a process cannot be stepped. */
void count_instructions(const struct run *run, json_t *record, struct call *call);

#endif
