/* Spreading chunks of cells over threads. */
#ifndef FUGAX_DRIVER_THREADS_H
#define FUGAX_DRIVER_THREADS_H

#include <fugax/core.h>

struct chunked_work {
    /* Works on cells [begin, end). `workspace` belongs to the thread, starts on a cache line and
     * is not initialised. */
    void (*run)(const void *context, size_t begin, size_t end, void *workspace);
    const void *context;
    size_t cells;
    size_t chunk; /* cells a thread takes at a time; `run` never gets more */
    size_t workspace_bytes;
};

/* `threads` is as in fugax_options. Fails only for want of memory, and before any work is done. */
fugax_code fgx_run_chunks(const struct chunked_work *work, int threads, fugax_error *error);

#endif
