/* Fetching a large grid's arrays ahead of their use.
 *
 * One core reaches its share of the memory's bandwidth only with a dozen cache lines always on the
 * way. So the lines of a later block are asked for a few at a time, between the steps of the
 * arithmetic. */
#ifndef FUGAX_KERNELS_CELLS_PREFETCH_H
#define FUGAX_KERNELS_CELLS_PREFETCH_H

#include "kernels/numerics/arena.h"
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
#define start_prefetcher KERNEL(start_prefetcher)
#define aim_prefetcher KERNEL(aim_prefetcher)

/* Gives `ahead`, or NULL where the arrays fit in the cache, or are `too_wide` for a window to. */
struct prefetcher *take_prefetcher(struct arena *arena, const struct request *request,
                                   struct prefetcher *ahead, bool *too_wide);

/* Call this before each chunk, once the arrays have their data. */
void start_prefetcher(struct prefetcher *ahead, const struct request *request);

/* Call this before each strip. It paces the steps, and keeps them within the next two windows. */
void aim_prefetcher(struct prefetcher *ahead, size_t first, size_t strip_cells, size_t cells);

/* Into the second-level cache. */
INLINE void prefetch_line(const double *line) {
    __builtin_prefetch(line, 0, 2);
}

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
            prefetch_line(start + line * BLOCK_CELLS);
        }
        if (++ahead->next_run == ahead->run_count) {
            ahead->next_run = 0;
            credit = ++ahead->window < ahead->end_window ? credit : ahead->steps;
        }
    }
    ahead->credit = credit;
}

/* For arrays that are too wide, call this before row and column i of a symmetric matrix. It fetches
 * the next row and column, or if those are too short to hide the wait, a row of the next matrix. */
INLINE void prefetch_matrix(const double *matrix, size_t step, size_t size, size_t i) {
    enum { LONG_ROW = 32 };
    for (size_t j = 0; size < LONG_ROW && j < size; j++) {
        prefetch_line(matrix + ((size + i) * size + j) * step);
    }
    for (size_t j = 0; size >= LONG_ROW && i + 1 < size && j <= i; j++) {
        prefetch_line(matrix + ((i + 1) * size + j) * step);
        prefetch_line(matrix + (j * size + i + 1) * step);
    }
}

#endif
