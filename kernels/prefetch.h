/* Fetching a large grid's arrays ahead of their use.
 *
 * One core reaches its share of the memory's bandwidth only with a dozen cache lines always on the
 * way. So the lines of a later block are asked for a few at a time, between the steps of the
 * arithmetic. Streaming stores, measured, were slower than plain ones. */
#ifndef FUGAX_KERNELS_PREFETCH_H
#define FUGAX_KERNELS_PREFETCH_H

#include "arena.h"
#include "request.h"

/* A cache line of every block of an array. */
struct line {
    const char *of_first_block;
    size_t block_bytes;
};

struct prefetcher {
    struct line *lines;
    size_t line_count; /* 0 where the arrays fit in the cache */
    size_t share;      /* lines a step */
    size_t next_line, block, end_block;
};

#define take_prefetcher KERNEL(take_prefetcher)

/* Plans for `steps` calls of prefetch_step per vector of cells. */
void take_prefetcher(struct arena *arena, const struct request *request, size_t steps,
                     struct prefetcher *ahead);

/* Lets the steps run from the strip after the one at `first`, unless they are there already. */
INLINE void aim_prefetcher(struct prefetcher *ahead, size_t first, size_t strip_cells,
                           size_t cells) {
    size_t next = (first + strip_cells) / BLOCK_CELLS;
    size_t end = (first + 2 * strip_cells) / BLOCK_CELLS + 1;
    if (ahead->block < next) {
        ahead->block = next;
        ahead->next_line = 0;
    }
    ahead->end_block = !ahead->line_count          ? 0
                       : end < cells / BLOCK_CELLS ? end
                                                   : cells / BLOCK_CELLS;
}

INLINE void prefetch_step(struct prefetcher *ahead) {
    if (ahead->block >= ahead->end_block) {
        return;
    }
    size_t block = ahead->block;
    size_t next = ahead->next_line;
    for (size_t left = ahead->share; left; left--) {
        __builtin_prefetch(
            ahead->lines[next].of_first_block + block * ahead->lines[next].block_bytes, 0, 2);
        if (++next == ahead->line_count) {
            next = 0;
            if (++block == ahead->end_block) {
                break;
            }
        }
    }
    ahead->block = block;
    ahead->next_line = next;
}

#endif
