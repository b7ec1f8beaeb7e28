/* Random vectors for the tests of the kernels' parts. */
#ifndef TESTS_KERNELS_LANES_H
#define TESTS_KERNELS_LANES_H

#include "kernels/simd/simd.h"
#include "support/support.h"

static inline vec uniform_lanes(random_source *source, double low, double high) {
    vec values = zero();
    for (size_t lane = 0; lane < LANES; lane++) {
        values[lane] = random_uniform(source, low, high);
    }
    return values;
}

static inline vec log_uniform_lanes(random_source *source, double low, double high) {
    vec values = zero();
    for (size_t lane = 0; lane < LANES; lane++) {
        values[lane] = random_log_uniform(source, low, high);
    }
    return values;
}

#endif
