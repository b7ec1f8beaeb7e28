#include "layout.h"

/* Arrays by cell go through transposes of LANES entries, of which the last may overlap. */
static bool can_transpose(const struct array *array, struct lanes lanes, size_t entries) {
    return array->entry_step == 1 && lanes.count == LANES && entries > 1;
}

/* Moves `entries` of each cell, fewer than LANES. */
INLINE void gather_square(const double *from, size_t cell_step, size_t entries, vec *to) {
    vec rows[LANES];
    for (size_t lane = 0; lane < LANES; lane++) {
        rows[lane] = load_first(from + lane * cell_step, entries);
    }
    transpose(rows);
#pragma GCC unroll 8
    for (size_t row = 0; row < LANES; row++) {
        if (row < entries) {
            to[row] = rows[row];
        }
    }
}

void gather(const struct array *array, struct lanes lanes, size_t entries, vec *to) {
    const double *from = array->read + array_index(array, lanes.first, 0);
    size_t cell_step = array->cell_step;
    size_t entry_step = array->entry_step;
    if (cell_step == 0) {
        for (size_t k = 0; k < entries; k++) {
            to[k] = splat(from[k * entry_step]);
        }
    } else if (can_transpose(array, lanes, entries) && entries < LANES) {
        gather_square(from, cell_step, entries, to);
    } else if (can_transpose(array, lanes, entries)) {
        for (size_t next = 0; next < entries; next += LANES) {
            size_t k = next + LANES <= entries ? next : entries - LANES;
            load_transposed(from + k, cell_step, to + k);
        }
    } else {
        for (size_t lane = 0; lane < LANES; lane++) {
            const double *cell = from + (lane < lanes.count ? lane : 0) * cell_step;
            for (size_t k = 0; k < entries; k++) {
                ((double *)to)[k * LANES + lane] = cell[k * entry_step];
            }
        }
    }
}

INLINE void scatter_square(const vec *from, size_t entries, double *to, size_t cell_step) {
    vec rows[LANES];
    if (entries < LANES) {
        for (size_t row = 0; row < LANES; row++) {
            rows[row] = from[row < entries ? row : 0];
        }
        transpose(rows);
    } else {
        load_transposed((const double *)from, LANES, rows);
    }
    for (size_t lane = 0; lane < LANES; lane++) {
        if (entries < LANES) {
            store_first(to + lane * cell_step, rows[lane], entries);
        } else {
            store(to + lane * cell_step, rows[lane]);
        }
    }
}

void scatter(const vec *from, const struct array *array, struct lanes lanes, size_t first_entry,
             size_t entries) {
    double *to = array->write + array_index(array, lanes.first, first_entry);
    size_t cell_step = array->cell_step;
    size_t entry_step = array->entry_step;
    if (can_transpose(array, lanes, entries) && entries < LANES) {
        scatter_square(from, entries, to, cell_step);
        return;
    }
    if (can_transpose(array, lanes, entries)) {
        for (size_t k = 0; k + LANES < entries; k += LANES) {
            scatter_square(from + k, LANES, to + k, cell_step);
        }
        scatter_square(from + entries - LANES, LANES, to + entries - LANES, cell_step);
        return;
    }
    for (size_t lane = 0; lane < lanes.count; lane++) {
        const double *source = (const double *)from + lane;
        double *cell = to + lane * cell_step;
        if (entry_step == 1) {
#pragma GCC unroll 8
            for (size_t k = 0; k < entries; k++) {
                cell[k] = source[k * LANES];
            }
        } else {
            for (size_t k = 0; k < entries; k++) {
                cell[k * entry_step] = source[k * LANES];
            }
        }
    }
}
