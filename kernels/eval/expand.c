/* Outputs with two or three component indices. */
#include "cells.h"
#include "kernels/mixing/mixing.h"

/* Sets rows[0] to the form in (1, B_i, d_i, c_i) with these coefficients, by variable. */
static const vec *combine(const struct cells *cells, const vec by[VARIABLES]) {
    struct linear_form form = {by[AMOUNT], by[COVOLUME], by[SHIFT], {by[ATTRACTION]}, 0};
    expand_linear(cells->model, &cells->phase->mixture, form, sink_to(cells->rows[0]));
    return cells->rows[0];
}

/* Adds the terms of u_i' second u_j that involve the shift to the matrix. */
static void add_shift(const struct cells *cells, const vec *second, size_t size) {
    vec by[VARIABLES];
    for (size_t a = AMOUNT; a < VARIABLES; a++) {
        by[a] = (a == SHIFT ? 0.5 : 1.0) * second[at2(SHIFT, a)];
    }
    for (size_t i = 0; i < size; i++) {
        cells->rows[1][i] = splat(cells->model->shift[i]);
    }
    add_outer(cells->matrix, cells->rows[1], combine(cells, by), size);
}

/* Writes the matrix plus the rest of u_i' second u_j. */
INLINE void write_triangle(const struct cells *cells, const vec *coefficients, size_t size,
                           bool packed, struct sink sink) {
    const vec *B_n = cells->phase->mixture.B_n;
    const vec *d_n = cells->phase->mixture.d_n;
    const vec *M = cells->matrix;
    vec second[SHIFT * (SHIFT + 1) / 2];
    for (size_t a = AMOUNT; a < SHIFT; a++) {
        for (size_t b = AMOUNT; b <= a; b++) {
            second[at2(a, b)] = coefficients[at2(a, b)];
        }
    }
    for (size_t i = 0; i < size; i++) {
        struct quadratic_row row = quadratic_row(second, B_n[i], d_n[i]);
        for (size_t j = 0; j <= i; j++) {
            vec entry = quadratic_entry(row, B_n[j], d_n[j], M[j]);
            if (packed) {
                put(sink, triangle(i) + j, entry);
            } else {
                put(sink, i * size + j, entry);
                put(sink, j * size + i, entry);
            }
        }
        M += i + 1;
    }
}

static void write_matrix(const struct cells *cells, const vec *second, size_t size,
                         const struct output *output, size_t first_entry) {
    struct sink sink = open_sink(&output->array, cells->at->lanes, first_entry, cells->staging);
    if (output->packed) {
        write_triangle(cells, second, size, true, sink);
    } else {
        WITH_COUNT(size, write_triangle(cells, second, COUNT, false, sink))
    }
    close_sink(&output->array, cells->at->lanes, first_entry,
               output->packed ? triangle(size) : size * size, cells->staging);
}

void expand_quadratic(const struct cells *cells, const struct quadratic_form *form,
                      const vec *diagonal, const struct output *output) {
    const struct mixture *mixture = &cells->phase->mixture;
    size_t count = cells->model->count;
    weigh_pairs(cells->model, mixture, &form->pairs, cells->matrix, cells->mixing_scratch);
    if (form->pairs.with_T) {
        add_outer(cells->matrix, mixture->d_n + count, combine(cells, form->d_T), count);
    }
    if (form->with_shift) {
        add_shift(cells, form->second, count);
    }
    for (size_t i = 0; diagonal && i < count; i++) {
        cells->matrix[at2(i, i)] += diagonal[i];
    }
    prefetch_step(cells->ahead);
    write_matrix(cells, form->second, count, output, 0);
}

/* Adds the terms of slab k that have a second derivative of one variable by n, given as X_nn:
 * X_ij (Q_X . u_k), and X_ik (Q_X . u_j) with its transpose. */
INLINE void add_curvature(const struct cells *cells, const vec *X_nn, const vec *Q_X_u, size_t k,
                          size_t size, bool overwrite) {
    vec *M = cells->matrix;
    vec factor = Q_X_u[k];
    for (size_t entry = 0; entry < triangle(size); entry++) {
        M[entry] = overwrite ? factor * X_nn[entry] : madd(factor, X_nn[entry], M[entry]);
    }
    for (size_t i = 0; i < size; i++) {
        cells->rows[1][i] = X_nn[at2(i, k)];
    }
    add_outer(M, cells->rows[1], Q_X_u, size);
}

static const vec *combine_second(const struct cells *cells, const struct jet *jet, size_t variable,
                                 vec weight) {
    vec by[VARIABLES];
    for (size_t a = AMOUNT; a < VARIABLES; a++) {
        by[a] = weight * jet->second[at2(variable, a)];
    }
    return combine(cells, by);
}

/* Each slab, with its first index fixed at k, is a quadratic form. */
void expand_cubic(const struct cells *cells, const struct potential *Q, vec weight, vec constant,
                  const vec *diagonal, const struct output *output) {
    const struct model *model = cells->model;
    const struct mixture *mixture = &cells->phase->mixture;
    const struct jet *jet = &Q->jet;
    size_t count = model->count;
    weigh_pairs(model, mixture, &(struct pair_weights){.d = splat(1)}, cells->d_nn,
                cells->mixing_scratch);
    if (!is_quadratic(model)) {
        weigh_pairs(model, mixture, &(struct pair_weights){.B = splat(1)}, cells->B_nn,
                    cells->mixing_scratch);
    }
    struct pair_weights triples = {.B = weight * jet->first[COVOLUME],
                                   .d = weight * jet->first[ATTRACTION]};
    for (size_t k = 0; k < count; k++) {
        size_t size = output->packed ? k + 1 : count;
        add_curvature(cells, cells->d_nn, combine_second(cells, jet, ATTRACTION, weight), k, size,
                      true);
        if (!is_quadratic(model)) {
            add_curvature(cells, cells->B_nn, combine_second(cells, jet, COVOLUME, weight), k, size,
                          false);
            add_triples(model, mixture, &triples, k, cells->matrix);
        }
        vec second[VARIABLES * (VARIABLES + 1) / 2];
#pragma GCC unroll 4
        for (size_t a = AMOUNT; a < VARIABLES; a++) {
#pragma GCC unroll 4
            for (size_t b = AMOUNT; b <= a; b++) {
                vec sum = madd(jet->third[at3(a, b, SHIFT)], splat(model->shift[k]),
                               jet->third[at3(a, b, AMOUNT)]);
                sum = madd(jet->third[at3(a, b, COVOLUME)], mixture->B_n[k], sum);
                second[at2(a, b)] =
                    weight * madd(jet->third[at3(a, b, ATTRACTION)], mixture->d_n[k], sum);
            }
        }
        second[at2(AMOUNT, AMOUNT)] += constant;
        if (Q->curved_in_shift) {
            add_shift(cells, second, size);
        }
        if (diagonal) {
            cells->matrix[at2(k, k)] += diagonal[k];
        }
        write_matrix(cells, second, size, output,
                     output->packed ? tetrahedron(k) : k * count * count);
    }
}
