#include "prefetch.h"

enum { CACHED_BYTES = 1 << 20, MOST_RUNS = 1024 };

/* Lists an array's runs from `count` on, if there is a list, and gives the new count. An array with
 * wide gaps is left to the hardware. */
static size_t list_runs(const struct array *array, size_t entries, struct run *runs, size_t count) {
    if (!array->read || !array->cell_step) {
        return count;
    }
    bool by_component = array->block_step == BLOCK_CELLS;
    size_t more = by_component ? entries : array->block_step / BLOCK_CELLS;
    if (more > 2 * entries) {
        return count;
    }
    for (size_t k = 0; runs && k < more; k++) {
        runs[count + k] =
            (struct run){array->read + k * (by_component ? array->entry_step : WINDOW_CELLS),
                         RUN_LINES * array->block_step};
    }
    return count + more;
}

static size_t list_request(const struct request *request, struct run *runs) {
    size_t count = list_runs(request->V.read ? &request->V : &request->P, 1, runs, 0);
    count = list_runs(&request->T, 1, runs, count);
    count = list_runs(&request->n, request->model->count, runs, count);
    for (size_t k = 0; k < request->output_count; k++) {
        count = list_runs(&request->outputs[k].array, request->outputs[k].entries, runs, count);
    }
    return count;
}

void take_prefetcher(struct arena *arena, const struct request *request, size_t steps,
                     struct prefetcher *ahead) {
    *ahead = (struct prefetcher){.steps = steps * WINDOW_CELLS / LANES};
    size_t count = request->cells < 2 * WINDOW_CELLS ? 0 : list_request(request, NULL);
    if (count <= MOST_RUNS && count * sizeof(double) * request->cells > CACHED_BYTES) {
        ahead->runs = take_bytes(arena, count * sizeof *ahead->runs);
        ahead->run_count = list_request(request, ahead->runs);
    }
}

void fetch_runs(struct prefetcher *ahead) {
    for (ahead->credit += ahead->run_count;
         ahead->credit >= ahead->steps && ahead->window < ahead->end_window;
         ahead->credit -= ahead->steps) {
        struct run run = ahead->runs[ahead->next_run];
        const double *start = run.in_first_window + ahead->window * run.window_step;
        for (size_t line = 0; line < RUN_LINES; line++) {
            __builtin_prefetch(start + line * BLOCK_CELLS, 0, 2);
        }
        if (++ahead->next_run == ahead->run_count) {
            ahead->next_run = 0;
            ahead->window++;
        }
    }
}
