#include "prefetch.h"

#include "stream.h"

/* Past WIDEST entries a cell, two windows would not fit in the cache. */
enum { CACHED_BYTES = 1 << 20, WIDEST = 1024 };

/* Lists an array's runs from `count` on, if there is a list, and gives the new count. The window is
 * `length` runs long. An array with wide gaps is left to the hardware. */
static size_t list_runs(const struct array *array, size_t entries, size_t length, struct run *runs,
                        size_t count) {
    bool by_component = array->block_step == BLOCK_CELLS;
    size_t width = by_component ? entries : array->block_step / BLOCK_CELLS;
    if (!array->cell_step || width > 2 * entries) {
        return count;
    }
    for (size_t k = 0; runs && k < width * length; k++) {
        size_t start =
            by_component ? k / length * array->entry_step + k % length * RUN_CELLS : k * RUN_CELLS;
        runs[count + k] = (struct run){array->read + start, length * RUN_LINES * array->block_step};
    }
    return count + width * length;
}

static size_t list_request(const struct request *request, size_t length, struct run *runs) {
    size_t count = list_runs(&request->inputs[request->mechanical], 1, length, runs, 0);
    count = list_runs(&request->inputs[IN_T], 1, length, runs, count);
    count = list_runs(&request->inputs[IN_N], request->components, length, runs, count);
    for (size_t k = 0; k < request->output_count; k++) {
        const struct output *output = &request->outputs[k];
        if (!runs || !is_streamed(request, output)) {
            count = list_runs(&output->array, output->entries, length, runs, count);
        }
    }
    return count;
}

struct prefetcher *take_prefetcher(struct arena *arena, const struct request *request,
                                   struct prefetcher *ahead, bool *too_wide) {
    size_t width = request->cells < LANES ? 0 : list_request(request, 1, NULL);
    size_t bytes = width * sizeof(double) * request->cells;
    *too_wide = width > WIDEST && bytes > 4 * CACHED_BYTES;
    if (bytes <= CACHED_BYTES || width > WIDEST || request->cells <= 4 * RUN_CELLS) {
        return NULL;
    }
    size_t length = width <= WIDEST / 4 ? 2 : 1;
    *ahead = (struct prefetcher){.window_cells = length * RUN_CELLS, .steps = width * length};
    ahead->runs = take_bytes(arena, width * length * sizeof *ahead->runs);
    return ahead;
}

void start_prefetcher(struct prefetcher *ahead, const struct request *request) {
    ahead->run_count = list_request(request, ahead->window_cells / RUN_CELLS, ahead->runs);
    ahead->credit = ahead->next_run = ahead->window = 0;
}

void aim_prefetcher(struct prefetcher *ahead, size_t first, size_t strip_cells, size_t cells) {
    size_t next = first / ahead->window_cells + 1;
    size_t windows = cells / ahead->window_cells;
    if (ahead->window < next) {
        ahead->window = next;
        ahead->next_run = 0;
    }
    ahead->end_window = next + 2 < windows ? next + 2 : windows;
    if (ahead->taken) {
        ahead->steps = ahead->taken * (ahead->window_cells / strip_cells);
    }
    ahead->taken = 0;
}
