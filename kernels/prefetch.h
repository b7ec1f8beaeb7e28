/* Fetching a large grid's arrays ahead of their use.
 *
 * One core reaches its share of the memory's bandwidth only with a dozen cache lines always on the
 * way. So the lines of a later block are asked for a few at a time, between the steps of the
 * arithmetic. Streaming stores, measured, were slower than plain ones. */
#ifndef FUGAX_KERNELS_PREFETCH_H
#define FUGAX_KERNELS_PREFETCH_H

#include "arena.h"
#include "request.h"

/* The arrays are fetched a window of cells at a time, in runs of adjoining cache lines. A longer
 * window suits arrays by component, whose every entry lies in a different page. */
#define RUN_LINES 8
#define RUN_CELLS ((size_t)RUN_LINES * BLOCK_CELLS)

struct run {
    const double *in_first_window;
    size_t window_step;
};

struct prefetcher {
    struct run *runs;
    size_t run_count, window_cells;
    size_t steps;  /* in a window, going by the last strip */
    size_t taken;  /* steps in this strip */
    size_t credit; /* a step earns run_count, and a run costs `steps` */
    size_t next_run, window, end_window;
};

#define take_prefetcher KERNEL(take_prefetcher)
#define aim_prefetcher KERNEL(aim_prefetcher)

/* Gives `ahead`, or NULL where the arrays fit in the cache. */
struct prefetcher *take_prefetcher(struct arena *arena, const struct request *request,
                                   struct prefetcher *ahead);

/* Call this before each strip. It paces the steps, and keeps them within the next two windows. */
void aim_prefetcher(struct prefetcher *ahead, size_t first, size_t strip_cells, size_t cells);

/* `ahead` may be NULL. Inline, since a call would spill the vector registers of the arithmetic
 * around it. */
INLINE void prefetch_step(struct prefetcher *ahead) {
    if (__builtin_expect(!ahead, 1)) {
        return;
    }
    ahead->taken++;
    if (ahead->window >= ahead->end_window) {
        return;
    }
    size_t credit = ahead->credit + ahead->run_count;
    for (; credit >= ahead->steps; credit -= ahead->steps) {
        struct run run = ahead->runs[ahead->next_run];
        const double *start = run.in_first_window + ahead->window * run.window_step;
        for (size_t line = 0; line < RUN_LINES; line++) {
            __builtin_prefetch(start + line * BLOCK_CELLS, 0, 2);
        }
        if (++ahead->next_run == ahead->run_count) {
            ahead->next_run = 0;
            credit = ++ahead->window < ahead->end_window ? credit : ahead->steps;
        }
    }
    ahead->credit = credit;
}

#endif
