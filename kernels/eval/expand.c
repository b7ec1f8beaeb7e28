/* Outputs with two or three component indices. */
#include "cells.h"

#include "kernels/cells/stream.h"
#include "kernels/models/mixing/mixing.h"

/* The parts of a symmetric matrix that is about to be written:
 *
 *   u_i' second u_j + factor M_ij + a_i b_j + a_j b_i,   with u_i = (1, B_i, d_i)
 *
 * Without `a`, the factor is 1. */
struct parts {
    const vec *second, *M, *a, *b;
    vec factor;
    size_t size;
};

/* Sets `row` to the form in (1, B_i, d_i, c_i) with these coefficients, by variable. */
static const vec *combine(const struct cells *cells, const vec by[VARIABLES], vec *row) {
    struct linear_form form = {by[AMOUNT], by[COVOLUME], by[SHIFT], {by[ATTRACTION]}, 0};
    expand_linear(cells->state.model, &cells->state.phase->mixture, form, sink_to(row));
    return row;
}

/* Adds the terms of the quadratic form that involve the shift to the matrix. */
static void add_shift(const struct cells *cells, const vec *second, size_t size) {
    vec by[VARIABLES];
    for (size_t a = AMOUNT; a < VARIABLES; a++) {
        by[a] = (a == SHIFT ? 0.5 : 1.0) * second[at2(SHIFT, a)];
    }
    for (size_t i = 0; i < size; i++) {
        cells->rows[1][i] = splat(cells->state.model->shift[i]);
    }
    add_outer(cells->matrix, cells->rows[1], combine(cells, by, cells->rows[0]), size);
}

struct sink open_matrix(const struct cells *cells, const struct output *output,
                        size_t first_entry) {
    return is_streamed(cells->request, output)
               ? sink_to(cells->staging)
               : open_sink(&output->array, cells->given->lanes, first_entry, cells->staging);
}

void close_matrix(const struct cells *cells, const struct output *output, size_t first_entry,
                  size_t entries) {
    if (is_streamed(cells->request, output)) {
        stream_entries(cells->staging, &output->array, cells->given->lanes, first_entry, entries,
                       cells->spare);
    } else {
        close_sink(&output->array, cells->given->lanes, first_entry, entries, cells->staging);
    }
}

enum storage { PACKED, FULL, FULL_AND_FAR };

INLINE void write_triangle(const struct mixture *mixture, const struct parts *parts, size_t size,
                           bool outer, enum storage storage, struct sink sink) {
    const vec *restrict B_n = mixture->B_n;
    const vec *restrict d_n = mixture->d_n;
    const vec *restrict M = parts->M;
    const vec *restrict a = parts->a;
    const vec *restrict b = parts->b;
    vec factor = parts->factor;
    vec second[SHIFT * (SHIFT + 1) / 2];
    for (size_t k = AMOUNT; k < SHIFT; k++) {
        for (size_t l = AMOUNT; l <= k; l++) {
            second[at2(k, l)] = parts->second[at2(k, l)];
        }
    }
    EACH_ROW(i, size, {
        struct quadratic_row row = quadratic_row(second, B_n[i], d_n[i]);
        vec a_i = outer ? a[i] : zero();
        vec b_i = outer ? b[i] : zero();
        if (storage == FULL_AND_FAR) {
            prefetch_matrix(sink.at, sink.step, size, i);
        }
        for (size_t j = 0; j <= i; j++) {
            vec entry = outer ? madd(a_i, b[j],
                                     madd(b_i, a[j],
                                          madd(factor, M[j], quadratic_value(row, B_n[j], d_n[j]))))
                              : quadratic_entry(row, B_n[j], d_n[j], M[j]);
            if (storage == PACKED) {
                put(sink, triangle(i) + j, entry);
            } else {
                put_symmetric(sink, size, i, j, entry);
            }
        }
        M += i + 1;
    });
}

/* The full matrix has variants by size, and for the blocked layout, whose addresses are constants.
 */
static void write_matrix(const struct cells *cells, const struct parts *parts,
                         const struct output *output, size_t first_entry) {
    const struct mixture *mixture = &cells->state.phase->mixture;
    size_t size = parts->size;
    struct sink sink = open_matrix(cells, output, first_entry);
    struct sink blocked = {sink.at, BLOCK_CELLS};
    if (output->packed) {
        write_triangle(mixture, parts, size, parts->a, PACKED, sink);
    } else if (is_far(cells, sink)) {
        write_triangle(mixture, parts, size, parts->a, FULL_AND_FAR, sink);
    } else if (parts->a && sink.step == BLOCK_CELLS) {
        WITH_COUNT(size, write_triangle(mixture, parts, COUNT, true, FULL, blocked));
    } else if (parts->a) {
        write_triangle(mixture, parts, size, true, FULL, sink);
    } else {
        WITH_COUNT(size, write_triangle(mixture, parts, COUNT, false, FULL, sink));
    }
    prefetch_step(cells->ahead);
    close_matrix(cells, output, first_entry, output->packed ? triangle(size) : size * size);
}

void expand_quadratic(const struct cells *cells, const struct quadratic_form *form,
                      const vec *diagonal, const struct output *output) {
    const struct mixture *mixture = &cells->state.phase->mixture;
    size_t count = cells->state.model->count;
    struct parts parts = {
        .second = form->second, .M = cells->matrix, .factor = splat(1), .size = count};
    weigh_pairs(cells->state.model, mixture, &form->pairs, cells->matrix, cells->mixing_scratch);
    if (form->with_shift) {
        add_shift(cells, form->second, count);
    }
    for (size_t i = 0; diagonal && i < count; i++) {
        cells->matrix[at2(i, i)] += diagonal[i];
    }
    if (form->pairs.with_T) {
        parts.a = mixture->d_n + count;
        parts.b = combine(cells, form->d_T, cells->rows[0]);
    }
    prefetch_step(cells->ahead);
    write_matrix(cells, &parts, output, 0);
}

INLINE const vec *column_of(const vec *M, size_t k, size_t size, vec *restrict column) {
    for (size_t i = 0; i < size; i++) {
        column[i] = M[i < k ? triangle(k) + i : triangle(i) + k];
    }
    return column;
}

/* Q_X . u_i for the variable X. */
static const vec *combine_second(const struct cells *cells, const struct jet *jet, size_t variable,
                                 vec weight, vec *row) {
    vec by[VARIABLES];
    for (size_t a = AMOUNT; a < VARIABLES; a++) {
        by[a] = weight * jet->second[at2(variable, a)];
    }
    return combine(cells, by, row);
}

/* Adds the terms of slab k that come from B and d not being linear and quadratic in n. */
static void add_curved_terms(const struct cells *cells, const struct jet *jet, vec weight, size_t k,
                             size_t size) {
    const struct model *model = cells->state.model;
    if (!model->traits.linear_covolume) {
        const vec *Q_B_u = combine_second(cells, jet, COVOLUME, weight, cells->rows[0]);
        for (size_t entry = 0; entry < triangle(size); entry++) {
            cells->matrix[entry] = madd(Q_B_u[k], cells->B_nn[entry], cells->matrix[entry]);
        }
        add_outer(cells->matrix, column_of(cells->B_nn, k, size, cells->rows[1]), Q_B_u, size);
    }
    struct pair_weights triples = {.B = weight * jet->first[COVOLUME],
                                   .d = weight * jet->first[ATTRACTION]};
    add_triples(model, &cells->state.phase->mixture, &triples, k, cells->matrix,
                cells->mixing_scratch);
}

/* weight Q_abc u_k,c for the variables a and b below `end`. */
INLINE void contract_third(const struct cells *cells, const struct jet *jet, vec weight, size_t k,
                           size_t end, vec *second) {
    const struct mixture *mixture = &cells->state.phase->mixture;
#pragma GCC unroll 4
    for (size_t a = AMOUNT; a < end; a++) {
#pragma GCC unroll 4
        for (size_t b = AMOUNT; b <= a; b++) {
            vec sum = madd(jet->third[at3(a, b, COVOLUME)], mixture->B_n[k],
                           jet->third[at3(a, b, AMOUNT)]);
            sum = madd(jet->third[at3(a, b, ATTRACTION)], mixture->d_n[k], sum);
            second[at2(a, b)] =
                weight * (end > SHIFT ? madd(jet->third[at3(a, b, SHIFT)],
                                             splat(cells->state.model->shift[k]), sum)
                                      : sum);
        }
    }
}

/* Each slab, with its first index fixed at k, is a quadratic form plus d_ij (Q_d . u_k) and
 * d_ik (Q_d . u_j) with its transpose. */
void expand_cubic(const struct cells *cells, const struct potential *Q, vec weight, vec constant,
                  const vec *diagonal, const struct output *output) {
    const struct model *model = cells->state.model;
    const struct mixture *mixture = &cells->state.phase->mixture;
    size_t count = model->count;
    weigh_pairs(model, mixture, &(struct pair_weights){.d = splat(1)}, cells->d_nn,
                cells->mixing_scratch);
    if (!model->traits.linear_covolume) {
        weigh_pairs(model, mixture, &(struct pair_weights){.B = splat(1)}, cells->B_nn,
                    cells->mixing_scratch);
    }
    const vec *Q_d_u = combine_second(cells, &Q->jet, ATTRACTION, weight, cells->rows[3]);
    for (size_t k = 0; k < count; k++) {
        vec second[VARIABLES * (VARIABLES + 1) / 2];
        if (Q->curved_in_shift) {
            contract_third(cells, &Q->jet, weight, k, VARIABLES, second);
        } else {
            contract_third(cells, &Q->jet, weight, k, SHIFT, second);
        }
        second[at2(AMOUNT, AMOUNT)] += constant;
        struct parts parts = {second, cells->d_nn, NULL,
                              Q_d_u,  Q_d_u[k],    output->packed ? k + 1 : count};
        if (diagonal || Q->curved_in_shift || !model->traits.quadratic) {
            for (size_t entry = 0; entry < triangle(parts.size); entry++) {
                cells->matrix[entry] = parts.factor * cells->d_nn[entry];
            }
            cells->matrix[at2(k, k)] += diagonal ? diagonal[k] : zero();
            parts.M = cells->matrix;
            parts.factor = splat(1);
        }
        if (!model->traits.quadratic) {
            add_curved_terms(cells, &Q->jet, weight, k, parts.size);
        }
        if (Q->curved_in_shift) {
            add_shift(cells, second, parts.size);
        }
        WITH_COUNT(parts.size, parts.a = column_of(cells->d_nn, k, COUNT, cells->rows[1]));
        write_matrix(cells, &parts, output, output->packed ? tetrahedron(k) : k * count * count);
    }
}
