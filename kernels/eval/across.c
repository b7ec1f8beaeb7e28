#include "across.h"

#include "kernels/models/alpha/alpha.h"

INLINE size_t length_of(size_t count) {
    return (count + LANES - 1) / LANES;
}

static vec *take_rows(struct arena *arena, const double *values, size_t rows, size_t count) {
    size_t width = length_of(count) * LANES;
    double *padded = (double *)take(arena, rows * length_of(count));
    for (size_t k = 0; padded && k < rows * width; k++) {
        padded[k] = k % width < count ? values[k / width * count + k % width] : 0;
    }
    return (vec *)padded;
}

struct across *take_across(struct arena *arena, const struct request *request,
                           struct across *across) {
    const struct model *model = request->model;
    size_t count = model->count;
    bool suits = request->one_cell && model->traits.separable && !model->alpha_count;
    for (size_t k = 0; k < request->output_count; k++) {
        const struct output *output = &request->outputs[k];
        suits = suits && !output->packed && (output->array.entry_step == 1 || output->entries == 1);
    }
    if (!suits) {
        return NULL;
    }
    across->root_a0 = take_rows(arena, model->root_a0, 1, count);
    across->root_a1 = take_rows(arena, model->root_a1, 1, count);
    across->b = take_rows(arena, model->b, 1, count);
    across->shift = take_rows(arena, model->shift, 1, count);
    across->K = take_rows(arena, model->pairs.one_minus_kij, count, count);
    across->q = take(arena, 2 * length_of(count));
    across->d_n = take(arena, 2 * length_of(count));
    across->row = take(arena, length_of(count));
    return across;
}

/* Entry i of a row, in every lane. */
INLINE vec entry_of(const vec *row, size_t i) {
    return splat(((const double *)row)[i]);
}

INLINE void mix_rows(const struct model *model, const struct across *across, size_t count,
                     int order, struct phase *phase) {
    size_t length = length_of(count);
    struct mixture *mixture = &phase->mixture;
    struct series scale = soave_scale(&phase->at);
    for (size_t k = 0; k < length; k++) {
        store_series(across->q + k, length, order,
                     soave_root(across->root_a0[k], across->root_a1[k], scale));
    }
    for (size_t k = 0; k < length; k++) {
        struct series sums[2] = {constant_series(zero()), constant_series(zero())};
        EACH_ROW(j, count, {
            struct series q_j = {
                {entry_of(across->q, j), order ? entry_of(across->q + length, j) : zero(), zero()}};
            struct series sum =
                series_madd(mixture->x[j] * across->K[j * length + k], q_j, sums[0]);
            sums[0] = sums[1]; /* two chains, as in `dot` */
            sums[1] = sum;
        });
        store_series(across->d_n + k, length, order,
                     series_product(load_series(across->q + k, length, order),
                                    series_sum(sums[0], sums[1])));
    }
    mixture->B = average(mixture->x, model->b, count);
    for (size_t by = 0; by < ORDERS; by++) {
        mixture->d[by] =
            by <= (size_t)order
                ? 0.5 * average(mixture->x, (const double *)(across->d_n + by * length), count)
                : zero();
    }
}

void mix_across(const struct model *model, const struct across *across, struct phase *phase) {
    if (phase->mixture.order) {
        WITH_COUNT(model->count, mix_rows(model, across, COUNT, 1, phase));
    } else {
        WITH_COUNT(model->count, mix_rows(model, across, COUNT, 0, phase));
    }
}

/* Vector k of a row of `count` entries. */
INLINE void store_part(double *row, size_t count, size_t k, vec value) {
    size_t left = count - k * LANES;
    if (left >= LANES) {
        store(row + k * LANES, value);
    } else if (left > 1) {
        store_first(row + k * LANES, value, left);
    } else {
        row[k * LANES] = value[0];
    }
}

/* One cell's place in the outputs, and what they are made from. */
struct lone_cell {
    const struct model *model;
    const struct across *across;
    size_t index;
};

INLINE double *row_of(struct lone_cell cell, const struct output *output) {
    return output->array.write + array_index(&output->array, cell.index, 0);
}

INLINE void write_form(struct lone_cell cell, size_t count, const struct output *output,
                       struct linear_form form) {
    const struct across *across = cell.across;
    struct mixture rows;
    rows.B_n = across->b;
    rows.d_n = across->d_n;
    double *row = row_of(cell, output);
    expand_to_order(cell.model, length_of(count), &rows, form, form.order, false,
                    sink_to(across->row));
    for (size_t k = 0; k < length_of(count); k++) {
        store_part(row, count, k, madd(form.C, across->shift[k], across->row[k]));
    }
}

INLINE void write_matrix(struct lone_cell cell, size_t count, const struct output *output,
                         const struct quadratic_form *form) {
    size_t length = length_of(count);
    const vec *restrict b = cell.across->b;
    const vec *restrict q = cell.across->q;
    const vec *restrict d_n = cell.across->d_n;
    const vec *restrict K = cell.across->K;
    double *restrict matrix = row_of(cell, output);
    for (size_t k = 0; k < length; k++) {
        struct quadratic_row columns = quadratic_row(form->second, b[k], d_n[k]);
        vec by_q = form->pairs.d * q[k];
        for (size_t i = 0; i < count; i++) {
            store_part(matrix + i * count, count, k,
                       quadratic_entry(columns, entry_of(b, i), entry_of(d_n, i),
                                       by_q * entry_of(q, i) * K[i * length + k]));
        }
    }
}

INLINE void write_rows(struct lone_cell cell, size_t count,
                       const struct output *const outputs[JACOBIAN_OUTPUTS],
                       const struct phase *phase, const struct given *given) {
    const struct model *model = cell.model;
    vec C = model->shifted ? average(phase->mixture.x, model->shift, model->count) : zero();
    struct potential G;
    gibbs_potential(model, phase, C, 1, &G);
    if (outputs[JACOBIAN_Z]) {
        *row_of(cell, outputs[JACOBIAN_Z]) =
            (phase->p * molar_volume(&G, &phase->mixture, BY_NOTHING))[0];
    }
    if (outputs[JACOBIAN_LNPHI]) {
        write_form(cell, count, outputs[JACOBIAN_LNPHI],
                   fugacity_form(&G, phase, BY_NOTHING, zero()));
    }
    if (!outputs[JACOBIAN_BY_P] && !outputs[JACOBIAN_BY_T] && !outputs[JACOBIAN_BY_N]) {
        return;
    }
    gibbs_potential(model, phase, C, 2, &G);
    move_with_pressure(&G, phase, &phase->at);
    if (outputs[JACOBIAN_BY_P]) {
        write_form(cell, count, outputs[JACOBIAN_BY_P],
                   fugacity_form(&G, phase, BY_P, given->inv_P));
    }
    if (outputs[JACOBIAN_BY_T]) {
        write_form(cell, count, outputs[JACOBIAN_BY_T], fugacity_form(&G, phase, BY_T, zero()));
    }
    if (outputs[JACOBIAN_BY_N]) {
        struct quadratic_form form;
        jacobian_form(&G, &phase->mixture, given->inv_total, &form);
        write_matrix(cell, count, outputs[JACOBIAN_BY_N], &form);
    }
}

void write_across(const struct model *model, const struct across *across,
                  const struct output *const outputs[JACOBIAN_OUTPUTS], const struct phase *phase,
                  const struct given *given) {
    struct lone_cell cell = {model, across, given->lanes.first};
    WITH_COUNT(model->count, write_rows(cell, COUNT, outputs, phase, given));
}
