/* The fluids that cases run on. */
#ifndef BENCH_FLUIDS_H
#define BENCH_FLUIDS_H

#include "run.h"

/* The fluid that the settings name, on `isa`. */
fugax_fluid *load_fluid(const struct settings *settings, fugax_isa isa);
fugax_fluid *load_baseline(const struct settings *settings);

/* The fluid's feed as mole fractions; equal ones if it has no feed. */
double *feed_of(const fugax_fluid *fluid);

/* Names, critical points, acentric factors, molar masses and feed: no kij, shift or Omegas. */
fugax_fluid_arrays basic_arrays(const fugax_fluid *fluid);

fugax_fluid *create_fluid(const fugax_fluid_arrays *arrays, fugax_isa isa);

/* A PR76 fluid of `count` components spaced evenly from methane to tetradecane, with no kij zero.
 */
fugax_fluid *graded_fluid(size_t count, fugax_isa isa);

#endif
