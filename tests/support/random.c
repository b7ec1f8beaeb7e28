#include "random.h"

#include <math.h>

/* SplitMix64 (Steele, Lea and Flood 2014). */
uint64_t random_bits(random_source *source) {
    uint64_t bits = source->state += 0x9e3779b97f4a7c15U;
    bits = (bits ^ (bits >> 30U)) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ (bits >> 27U)) * 0x94d049bb133111ebU;
    return bits ^ (bits >> 31U);
}

size_t random_below(random_source *source, size_t count) {
    return (size_t)(random_bits(source) % count);
}

double random_uniform(random_source *source, double low, double high) {
    return low + (high - low) * 0x1p-53 * (double)(random_bits(source) >> 11U);
}

double random_log_uniform(random_source *source, double low, double high) {
    return exp(random_uniform(source, log(low), log(high)));
}

void random_feed(random_source *source, size_t components, const double *feed, double spread,
                 double *z) {
    double total = 0;
    for (size_t i = 0; i < components; i++) {
        z[i] = feed[i] * exp(random_uniform(source, -spread, spread));
        total += z[i];
    }
    for (size_t i = 0; i < components; i++) {
        z[i] /= total;
    }
}
