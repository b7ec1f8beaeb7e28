/* A caller's array, in any layout. */
#ifndef FUGAX_KERNELS_CELLS_ARRAY_H
#define FUGAX_KERNELS_CELLS_ARRAY_H

#include <stddef.h>

#define BLOCK_CELLS 8

struct array {
    union { /* NULL if the caller gave no such array */
        const double *read;
        double *write;
    };
    size_t block_step, cell_step, entry_step; /* in doubles */
};

static inline size_t array_index(const struct array *array, size_t cell, size_t entry) {
    return cell / BLOCK_CELLS * array->block_step + cell % BLOCK_CELLS * array->cell_step +
           entry * array->entry_step;
}

static inline double array_get(const struct array *array, size_t cell, size_t entry) {
    return array->read[array_index(array, cell, entry)];
}

static inline void array_set(const struct array *array, size_t cell, size_t entry, double value) {
    array->write[array_index(array, cell, entry)] = value;
}

#endif
