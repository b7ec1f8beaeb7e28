#include "prefetch.h"

enum { CACHED_BYTES = 1 << 20, MOST_LINES = 1024 };

/* Lists the lines of an array's block from `count` on, if there is a list. Gives the new count. */
static size_t list_lines(const struct array *array, size_t entries, struct line *lines,
                         size_t count) {
    bool by_cell = array->cell_step > 1;
    size_t more = by_cell ? array->cell_step : entries;
    if (!array->read || !array->cell_step || more > 2 * entries) {
        return count;
    }
    for (size_t k = 0; lines && k < more; k++) {
        lines[count + k] = (struct line){
            (const char *)(array->read + k * (by_cell ? BLOCK_CELLS : array->entry_step)),
            array->block_step * sizeof(double)};
    }
    return count + more;
}

static size_t list_request(const struct request *request, struct line *lines) {
    size_t count = list_lines(request->V.read ? &request->V : &request->P, 1, lines, 0);
    count = list_lines(&request->T, 1, lines, count);
    count = list_lines(&request->n, request->model->count, lines, count);
    for (size_t k = 0; k < request->output_count; k++) {
        count = list_lines(&request->outputs[k].array, request->outputs[k].entries, lines, count);
    }
    return count;
}

void take_prefetcher(struct arena *arena, const struct request *request, size_t steps,
                     struct prefetcher *ahead) {
    *ahead = (struct prefetcher){0};
    if (request->cells < CACHED_BYTES / sizeof(double) / MOST_LINES) {
        return;
    }
    size_t count = list_request(request, NULL);
    if (count > MOST_LINES || count * sizeof(double) * request->cells <= CACHED_BYTES) {
        return;
    }
    ahead->lines = take_bytes(arena, count * sizeof *ahead->lines);
    ahead->line_count = list_request(request, ahead->lines);
    ahead->share = count / (steps * BLOCK_CELLS / LANES) + 1;
}
