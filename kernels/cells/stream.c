#include "stream.h"

/* The lines at either end are shared with the neighbouring cells, and take plain stores. */
static void stream_doubles(const double *from, size_t count, double *to) {
    const size_t per_line = CACHE_LINE / sizeof(double);
    size_t k = 0;
    for (; k < count && (uintptr_t)(to + k) % CACHE_LINE; k++) {
        to[k] = from[k];
    }
    for (size_t end = k + (count - k) / per_line * per_line; k < end; k += LANES) {
        stream(to + k, load(from + k));
    }
    for (; k < count; k++) {
        to[k] = from[k];
    }
}

void stream_entries(const vec *from, const struct array *array, struct lanes lanes,
                    size_t first_entry, size_t entries, vec *spare) {
    if (lanes_adjoin(array, lanes)) {
        struct sink sink = adjoining_sink(array, lanes, first_entry);
        for (size_t k = 0; k < entries; k++) {
            stream(sink.at + k * sink.step, from[k]);
        }
    } else if (lanes.count == LANES) {
        struct array by_cell = {.write = (double *)spare, .cell_step = entries, .entry_step = 1};
        scatter(from, &by_cell, (struct lanes){0, LANES}, 0, entries);
        stream_doubles(by_cell.read, LANES * entries,
                       array->write + array_index(array, lanes.first, 0));
    } else {
        scatter(from, array, lanes, first_entry, entries);
    }
}
