/* Streaming stores, which only large calls on some CPUs reach through the API. */
#include "kernels/cells/stream.h"
#include "lanes.h"

#include <string.h>

enum { ENTRIES = 25, CELLS = 3 * BLOCK_CELLS - 1, ROOM = 4 * BLOCK_CELLS * ENTRIES };

static _Alignas(CACHE_LINE) double streamed[ROOM], plain[ROOM];

static bool would_stream(struct array array, size_t cells) {
    const struct request request = {.cells = cells, .streams = true};
    return is_streamed(&request, &(struct output){.array = array, .entries = ENTRIES, .rank = 2});
}

static void assert_as_plain_stores(struct array array) {
    random_source source = {1};
    struct array other = array;
    other.write = plain + (array.write - streamed);
    memset(streamed, 0, sizeof streamed);
    memset(plain, 0, sizeof plain);
    for (size_t first = 0; first < CELLS; first += LANES) {
        vec values[ENTRIES];
        vec spare[ENTRIES];
        for (size_t k = 0; k < ENTRIES; k++) {
            values[k] = uniform_lanes(&source, 1, 2);
        }
        stream_entries(values, &array, lanes_from(first, CELLS), 0, ENTRIES, spare);
        for (size_t k = 0; k < ENTRIES * lanes_from(first, CELLS).count; k++) {
            array_set(&other, first + k / ENTRIES, k % ENTRIES, values[k % ENTRIES][k / ENTRIES]);
        }
    }
    finish_streams();
    ck_assert_mem_eq(streamed, plain, sizeof plain);
}

START_TEST(an_array_by_cell_streams_at_any_alignment) {
    const struct array array = {
        {.write = streamed + _i}, (size_t)BLOCK_CELLS * ENTRIES, ENTRIES, 1};
    ck_assert(would_stream(array, STREAMED_BYTES));
    ck_assert(!would_stream(array, CELLS));
    assert_as_plain_stores(array);
}
END_TEST

START_TEST(other_arrays_stream_only_in_whole_lines) {
    const struct array arrays[] = {
        {{.write = streamed}, (size_t)BLOCK_CELLS * ENTRIES, 1, BLOCK_CELLS},
        {{.write = streamed}, BLOCK_CELLS, 1, (size_t)3 * BLOCK_CELLS}};
    struct array array = arrays[_i];
    ck_assert(would_stream(array, STREAMED_BYTES) == (LANES == BLOCK_CELLS));
    assert_as_plain_stores(array);
    array.entry_step++;
    ck_assert(!would_stream(array, STREAMED_BYTES));
    array = arrays[_i];
    array.write++;
    ck_assert(!would_stream(array, STREAMED_BYTES));
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, an_array_by_cell_streams_at_any_alignment, 0, BLOCK_CELLS);
    tcase_add_loop_test(tests, other_arrays_stream_only_in_whole_lines, 0, 2);
}
