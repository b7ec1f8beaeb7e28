/* Moving cells between a caller's arrays and vectors. */
#ifndef FUGAX_KERNELS_CELLS_LAYOUT_H
#define FUGAX_KERNELS_CELLS_LAYOUT_H

#include "array.h"
#include "kernels/numerics/symmetric.h"
#include "sink.h"

/* The cells of one vector. `first` is a multiple of LANES, and `count` is below LANES only at the
 * end of the arrays, where the idle lanes repeat the first cell. */
struct lanes {
    size_t first, count;
};

INLINE struct lanes lanes_from(size_t first, size_t end) {
    return (struct lanes){first, end - first < LANES ? end - first : LANES};
}

#define gather KERNEL(gather)
#define scatter KERNEL(scatter)

void gather(const struct array *array, struct lanes lanes, size_t entries, vec *to);
void scatter(const vec *from, const struct array *array, struct lanes lanes, size_t first_entry,
             size_t entries);

INLINE bool lanes_adjoin(const struct array *array, struct lanes lanes) {
    return array->cell_step == 1 && lanes.count == LANES;
}

/* array_index, with what the compiler cannot know of lanes that adjoin. */
INLINE size_t adjoining_index(const struct array *array, struct lanes lanes, size_t entry) {
    return lanes.first / BLOCK_CELLS * array->block_step +
           lanes.first % BLOCK_CELLS / LANES * LANES + entry * array->entry_step;
}

INLINE void read_entries(const struct array *array, struct lanes lanes, size_t entries,
                         vec *restrict to) {
    if (lanes.count == 1) {
        const double *from = array->read + array_index(array, lanes.first, 0);
        for (size_t k = 0; k < entries; k++) {
            to[k] = splat(from[k * array->entry_step]);
        }
        return;
    }
    if (!lanes_adjoin(array, lanes)) {
        gather(array, lanes, entries, to);
        return;
    }
    const double *from = array->read + adjoining_index(array, lanes, 0);
    for (size_t k = 0; k < entries; k++) {
        to[k] = load(from + k * array->entry_step);
    }
}

INLINE vec read_scalar(const struct array *array, struct lanes lanes) {
    vec value;
    read_entries(array, lanes, 1, &value);
    return value;
}

INLINE struct sink adjoining_sink(const struct array *array, struct lanes lanes,
                                  size_t first_entry) {
    return (struct sink){array->write + adjoining_index(array, lanes, first_entry),
                         array->entry_step};
}

/* Kernels write straight to the caller's array where they can, and else through `staging`. */
INLINE struct sink open_sink(const struct array *array, struct lanes lanes, size_t first_entry,
                             vec *staging) {
    return lanes_adjoin(array, lanes) ? adjoining_sink(array, lanes, first_entry)
                                      : sink_to(staging);
}

INLINE void close_sink(const struct array *array, struct lanes lanes, size_t first_entry,
                       size_t entries, const vec *staging) {
    if (!lanes_adjoin(array, lanes)) {
        scatter(staging, array, lanes, first_entry, entries);
    }
}

INLINE void write_entries(const vec *from, const struct array *array, struct lanes lanes,
                          size_t first_entry, size_t entries) {
    if (!lanes_adjoin(array, lanes)) {
        scatter(from, array, lanes, first_entry, entries);
        return;
    }
    struct sink sink = adjoining_sink(array, lanes, first_entry);
    for (size_t k = 0; k < entries; k++) {
        put(sink, k, from[k]);
    }
}

/* Reads the amounts, with those that are negative within `tolerance` of the total as zero. Gives
 * their total, or NaN where they are bad. */
INLINE vec read_amounts(const struct array *array, struct lanes lanes, size_t count,
                        double tolerance, vec *restrict n) {
    read_entries(array, lanes, count, n);
    vec bits = zero();
    for (size_t i = 0; i < count; i++) {
        bits = merge_bits(bits, n[i]);
    }
    mask signs = sign_set(bits);
    vec least = zero();
    for (size_t i = 0; any(signs) && i < count; i++) {
        least = lesser(n[i], least);
        n[i] = magnitude(greater(zero(), n[i]));
    }
    vec total = sum_of(n, count);
    return choose(both(between(total, 1e-150, 1e150), at_most(-tolerance * total, least)), total,
                  splat(NAN));
}

INLINE void scale_vectors(vec *values, size_t count, vec factor) {
    for (size_t i = 0; i < count; i++) {
        values[i] *= factor;
    }
}

/* x where it is positive and far from overflow, and else NaN. */
INLINE vec positive_or_nan(vec x) {
    return choose(between(x, 1e-200, 1e200), x, splat(NAN));
}

#endif
