/* Z, ln phi and its first derivatives in one pass. With few components, storing the potential and
 * choosing a formula for each output would cost more than the formulas do. */
#include "cells.h"
#include "kernels/eos/properties.h"
#include "kernels/models/mixing/constant_kij.h"

INLINE void write_form(const struct cells *cells, size_t count, const struct output *output,
                       struct linear_form form) {
    struct sink sink = open_sink(&output->array, cells->given->lanes, 0, cells->staging);
    if (cells->state.model->shifted) {
        expand_to_order(cells->state.model, cells->state.model->count, &cells->state.phase->mixture,
                        form, form.order, true, sink);
    } else {
        expand_to_order(cells->state.model, count, &cells->state.phase->mixture, form, form.order,
                        false, sink);
    }
    close_sink(&output->array, cells->given->lanes, 0, count, cells->staging);
}

/* With constant kij each row of pairs goes straight to the output. */
INLINE void write_rows(const struct cells *cells, size_t count, const struct quadratic_form *form,
                       struct sink sink) {
    const double *K = cells->state.model->pairs.one_minus_kij;
    const vec *restrict q = cells->state.phase->mixture.thermal;
    const vec *restrict B_n = cells->state.phase->mixture.B_n;
    const vec *restrict d_n = cells->state.phase->mixture.d_n;
    struct prefetcher *ahead = cells->ahead;
    bool far = !IS_UNROLLED(count) && is_far(cells, sink);
    EACH_ROW(i, count, {
        struct quadratic_row row = quadratic_row(form->second, B_n[i], d_n[i]);
        struct pair_row pairs = constant_kij_row(K, count, q, form->pairs, i);
        if (i % 2 && i > 3) {
            prefetch_step(ahead);
        }
        if (far) {
            prefetch_matrix(sink.at, sink.step, count, i);
        }
        for (size_t j = 0; j <= i; j++) {
            put_symmetric(sink, count, i, j,
                          quadratic_entry(row, B_n[j], d_n[j], constant_kij_pair(pairs, j)));
        }
    });
}

INLINE void write_by_amounts(const struct cells *cells, size_t count, const struct output *output,
                             const struct potential *G) {
    struct sink sink = open_matrix(cells, output, 0);
    struct quadratic_form form;
    jacobian_form(G, &cells->state.phase->mixture, cells->given->inv_total, &form);
    if (!cells->state.model->traits.separable || output->packed) {
        struct quadratic_form copy = form; /* so that `form` itself can stay in registers */
        expand_quadratic(cells, &copy, NULL, output);
        return;
    }
    if (IS_UNROLLED(count) && sink.step == BLOCK_CELLS) {
        write_rows(cells, count, &form, (struct sink){sink.at, BLOCK_CELLS});
    } else {
        write_rows(cells, count, &form, sink);
    }
    prefetch_step(cells->ahead);
    close_matrix(cells, output, 0, count * count);
}

INLINE void write_vector(const struct cells *cells, size_t count,
                         const struct output *const outputs[JACOBIAN_OUTPUTS]) {
    const struct model *model = cells->state.model;
    const struct phase *phase = cells->state.phase;
    vec C = model->shifted ? average(phase->mixture.x, model->shift, model->count) : zero();
    struct potential G;
    prefetch_step(cells->ahead);
    gibbs_potential(model, phase, C, 1, &G);
    if (outputs[JACOBIAN_Z]) {
        vec Z = phase->p * molar_volume(&G, &phase->mixture, BY_NOTHING);
        write_entries(&Z, &outputs[JACOBIAN_Z]->array, cells->given->lanes, 0, 1);
    }
    if (outputs[JACOBIAN_LNPHI]) {
        write_form(cells, count, outputs[JACOBIAN_LNPHI],
                   fugacity_form(&G, phase, BY_NOTHING, zero()));
    }
    if (!outputs[JACOBIAN_BY_P] && !outputs[JACOBIAN_BY_T] && !outputs[JACOBIAN_BY_N]) {
        return;
    }
    prefetch_step(cells->ahead);
    gibbs_potential(model, phase, C, 2, &G);
    move_with_pressure(&G, phase, &phase->at);
    if (outputs[JACOBIAN_BY_P]) {
        write_form(cells, count, outputs[JACOBIAN_BY_P],
                   fugacity_form(&G, phase, BY_P, cells->given->inv_P));
    }
    prefetch_step(cells->ahead);
    if (outputs[JACOBIAN_BY_T]) {
        write_form(cells, count, outputs[JACOBIAN_BY_T], fugacity_form(&G, phase, BY_T, zero()));
    }
    prefetch_step(cells->ahead);
    if (outputs[JACOBIAN_BY_N]) {
        write_by_amounts(cells, count, outputs[JACOBIAN_BY_N], &G);
    }
}

INLINE void write_strip(struct cells *cells, size_t count,
                        const struct output *const outputs[JACOBIAN_OUTPUTS],
                        const struct phase *phases, const struct given *conditions, size_t length) {
#pragma GCC unroll 1
    for (size_t k = 0; k < length; k++) {
        cells->state.phase = &phases[k];
        cells->given = &conditions[k];
        write_vector(cells, count, outputs);
    }
}

void write_jacobian(struct cells *cells, const struct output *const outputs[JACOBIAN_OUTPUTS],
                    const struct phase *phases, const struct given *conditions, size_t length) {
    WITH_COUNT(cells->state.model->count,
               write_strip(cells, COUNT, outputs, phases, conditions, length));
}
