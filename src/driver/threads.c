#include "threads.h"

#include <fugax/cells.h>

#include <stdlib.h>
#ifdef _OPENMP
#include <omp.h>
#endif

#include "error.h"

enum { CACHE_LINE = 64 };

int fugax_max_threads(void) {
#ifdef _OPENMP
    return omp_get_max_threads();
#else
    return 1;
#endif
}

static size_t team_size(int threads, size_t chunks) {
#ifdef _OPENMP
    if (chunks > 1 && (threads > 1 || threads == FUGAX_ALL_THREADS)) {
        /* OpenMP ends the process when it cannot start a thread, so a wild count is cut down. */
        int most = 16 * omp_get_num_procs();
        int wanted = threads == FUGAX_ALL_THREADS ? fugax_max_threads() : threads;
        size_t team = (size_t)(wanted < most ? wanted : most);
        return team < chunks ? team : chunks;
    }
#else
    (void)threads;
    (void)chunks;
#endif
    return 1;
}

static void run_chunk(const struct chunked_work *work, size_t index, void *workspace) {
    size_t begin = index * work->chunk;
    size_t end = work->cells - begin < work->chunk ? work->cells : begin + work->chunk;
    work->run(work->context, begin, end, workspace);
}

fugax_code fgx_run_chunks(const struct chunked_work *work, int threads, fugax_error *error) {
    if (!work->cells) {
        return FUGAX_OK;
    }
    size_t chunks = work->cells <= work->chunk ? 1 : (work->cells - 1) / work->chunk + 1;
    size_t team = team_size(threads, chunks);
    size_t share = (work->workspace_bytes / CACHE_LINE + 2) * CACHE_LINE;
    /* Aligned by hand, since aligned_alloc costs a call on few cells several times as much. */
    char *memory = malloc(team * share + CACHE_LINE);
    if (!memory) {
        return fgx_out_of_memory(error);
    }
    char *workspace = memory + (CACHE_LINE - (uintptr_t)memory % CACHE_LINE);
    if (team == 1) {
        for (size_t index = 0; index < chunks; index++) {
            run_chunk(work, index, workspace);
        }
    } else {
#ifdef _OPENMP
#pragma omp parallel for num_threads((int)team) schedule(dynamic)
        for (size_t index = 0; index < chunks; index++) {
            run_chunk(work, index, workspace + (size_t)omp_get_thread_num() * share);
        }
#endif
    }
    free(memory);
    return FUGAX_OK;
}
