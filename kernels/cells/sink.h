/* Where a kernel writes entry k of its lanes. */
#ifndef FUGAX_KERNELS_CELLS_SINK_H
#define FUGAX_KERNELS_CELLS_SINK_H

#include "kernels/numerics/counts.h"

struct sink {
    double *at;
    size_t step;
};

INLINE void put(struct sink sink, size_t k, vec value) {
    store(sink.at + k * sink.step, value);
}

INLINE void put_symmetric(struct sink sink, size_t size, size_t i, size_t j, vec value) {
    put(sink, i * size + j, value);
    if (!IS_UNROLLED(size) || j != i) { /* in a loop, the test costs more than the store */
        put(sink, j * size + i, value);
    }
}

INLINE struct sink sink_to(vec *vectors) {
    return (struct sink){(double *)vectors, LANES};
}

#endif
