/* Seeded random numbers that are the same on every platform. */
#ifndef TESTS_RANDOM_H
#define TESTS_RANDOM_H

#include <stddef.h>
#include <stdint.h>

/* Any seed will do: `random_source source = {42};`. */
typedef struct random_source {
    uint64_t state;
} random_source;

uint64_t random_bits(random_source *source);
size_t random_below(random_source *source, size_t count);
double random_uniform(random_source *source, double low, double high);
double random_log_uniform(random_source *source, double low, double high);

/* Mole fractions z around `feed`: each amount is scaled by up to exp(spread) either way. */
void random_feed(random_source *source, size_t components, const double *feed, double spread,
                 double *z);

#endif
