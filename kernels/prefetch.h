/* Fetching a large grid's arrays ahead of their use.
 *
 * One core reaches its share of the memory's bandwidth only with a dozen cache lines always on the
 * way. So the lines of a later block are asked for a few at a time, between the steps of the
 * arithmetic. Streaming stores, measured, were slower than plain ones. */
#ifndef FUGAX_KERNELS_PREFETCH_H
#define FUGAX_KERNELS_PREFETCH_H

#include "arena.h"
#include "request.h"

/* The arrays are fetched a window of cells at a time, in runs of adjoining cache lines. In every
 * layout, a window of an array has one run per entry. */
#define RUN_LINES 8
#define WINDOW_CELLS ((size_t)RUN_LINES * BLOCK_CELLS)

struct run {
    const double *in_first_window;
    size_t window_step;
};

struct prefetcher {
    struct run *runs;
    size_t run_count; /* 0 where the arrays fit in the cache */
    size_t steps;     /* in a window */
    size_t credit;    /* a step earns run_count, and a run costs `steps` */
    size_t next_run, window, end_window;
};

#define take_prefetcher KERNEL(take_prefetcher)
#define fetch_runs KERNEL(fetch_runs)

/* Plans for `steps` calls of prefetch_step per vector of cells. */
void take_prefetcher(struct arena *arena, const struct request *request, size_t steps,
                     struct prefetcher *ahead);

void fetch_runs(struct prefetcher *ahead);

/* Keeps the fetching within the two windows after that of the cell `first`. */
INLINE void aim_prefetcher(struct prefetcher *ahead, size_t first, size_t cells) {
    size_t next = first / WINDOW_CELLS + 1;
    if (ahead->window < next) {
        ahead->window = next;
        ahead->next_run = 0;
    }
    ahead->end_window = !ahead->run_count                 ? 0
                        : next + 2 < cells / WINDOW_CELLS ? next + 2
                                                          : cells / WINDOW_CELLS;
}

INLINE bool is_prefetching(const struct prefetcher *ahead) {
    return ahead->window < ahead->end_window;
}

/* `ahead` may be NULL. */
INLINE void prefetch_step(struct prefetcher *ahead) {
    if (ahead && is_prefetching(ahead)) {
        fetch_runs(ahead);
    }
}

#endif
