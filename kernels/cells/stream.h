/* Writing a large grid's matrices past the caches.
 *
 * A plain store first reads the line that it overwrites. A streaming store does not, but must fill
 * whole lines at once. On AMD's CPUs it is twice as fast; on Intel's servers, measured, slower. */
#ifndef FUGAX_KERNELS_CELLS_STREAM_H
#define FUGAX_KERNELS_CELLS_STREAM_H

#include "kernels/numerics/arena.h"
#include "layout.h"
#include "request.h"

/* An array larger than this leaves the last cache before the caller reads it. */
#define STREAMED_BYTES ((size_t)32 << 20)

/* Call this once the arrays have their data. */
INLINE bool is_streamed(const struct request *request, const struct output *output) {
    const struct array *array = &output->array;
    if (!request->streams || output->rank < 2 ||
        request->cells * output->entries * sizeof(double) <= STREAMED_BYTES) {
        return false;
    }
    if (array->cell_step != 1) {
        return output->rank == 2 && array->cell_step == output->entries;
    }
    size_t offsets =
        (uintptr_t)array->write | (array->entry_step | array->block_step) * sizeof(double);
    return sizeof(vec) == CACHE_LINE && offsets % CACHE_LINE == 0;
}

#define stream_entries KERNEL(stream_entries)

/* As write_entries, for a streamed output. `spare` is as large as `from`. End with finish_streams.
 */
void stream_entries(const vec *from, const struct array *array, struct lanes lanes,
                    size_t first_entry, size_t entries, vec *spare);

#endif
