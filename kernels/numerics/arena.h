/* Laying out a workspace. The same code runs once without memory, to measure, and then with it. */
#ifndef FUGAX_KERNELS_NUMERICS_ARENA_H
#define FUGAX_KERNELS_NUMERICS_ARENA_H

#include "kernels/simd/simd.h"

enum { CACHE_LINE = 64 };

struct arena {
    char *memory; /* NULL while measuring */
    size_t used;
};

static inline void *take_bytes(struct arena *arena, size_t bytes) {
    void *start = arena->memory ? arena->memory + arena->used : NULL;
    arena->used += (bytes + CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE;
    return start;
}

static inline vec *take(struct arena *arena, size_t vectors) {
    return take_bytes(arena, vectors * sizeof(vec));
}

#endif
