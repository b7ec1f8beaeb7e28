/* The cells of the workloads. They are seeded, so every run gets the same ones. */
#ifndef BENCH_STATES_H
#define BENCH_STATES_H

#include "run.h"

struct states {
    size_t cells, components;
    double *P, *T;
    double *n; /* by cell */
};

/* P and T uniform in their ranges; each amount is the feed's times exp(uniform(-1, 1)). */
struct states random_states(const fugax_fluid *fluid, struct range P, struct range T, size_t cells);

/* The feed at side x side points of P and T, in shuffled order. */
struct states shuffled_grid(const fugax_fluid *fluid, struct range P, struct range T, size_t side);

/* A copy in which each amount but the first and last is `amount` in half of the cells. */
struct states with_traces(struct states states, double amount);

/* A copy with every pressure multiplied by `factor`. */
struct states compressed(struct states states, double factor);

/* Makes each cell a blend of itself and `added`, whose share is uniform in its range. */
void blend(struct states states, const double *added, struct range share);

/* Values uniform in the range. */
double *random_values(struct range range, size_t count);

#endif
