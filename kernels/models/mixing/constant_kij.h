/* Van der Waals mixing with constant kij. With q_i = sqrt(2 a_i/RT) no matrix per cell is needed:
 *
 *   d_ij = q_i q_j (1 - k_ij),   d_i = q_i sum_j (1 - k_ij) q_j x_j
 *
 * The thermal coefficients are the q_i. */
#ifndef FUGAX_KERNELS_MODELS_MIXING_CONSTANT_KIJ_H
#define FUGAX_KERNELS_MODELS_MIXING_CONSTANT_KIJ_H

#include "kernels/cells/prefetch.h"
#include "mixture.h"

#define ROOT_TWO 1.4142135623730950488

/* q_i = sqrt(2/T) |root_a0 + root_a1 sqrt(T)|, of which only the first term varies. */
INLINE void attraction_roots(const struct model *model, size_t count, struct temperature t,
                             int order, vec *restrict q) {
    const double *root_a0 = model->root_a0;
    const double *root_a1 = model->root_a1;
    struct series scale = power_law(ROOT_TWO * t.inv_root_T, -0.5, t.inv_T);
    for (size_t i = 0; i < count; i++) {
        vec value = madd(splat(root_a0[i]), scale.by[0], splat(ROOT_TWO) * splat(root_a1[i]));
        vec a0 = times_sign(splat(root_a0[i]), value);
        store_series(q + i, count, order,
                     (struct series){{magnitude(value), a0 * scale.by[1], a0 * scale.by[2]}});
    }
}

/* Takes several rows at once, so that each q_j x_j is loaded once and the sums overlap. */
INLINE void attraction_rows(const double *K, const vec *q, const vec *qx, size_t count, int order,
                            size_t first, size_t rows, vec *restrict d_n) {
    struct series sums[MOST_UNROLLED];
    K += first * count;
    for (size_t row = 0; row < rows; row++) {
        sums[row] = series_scaled(load_series(qx, count, order), splat(K[row * count]));
    }
    for (size_t j = 1; j < count; j++) {
        struct series qx_j = load_series(qx + j, count, order);
        for (size_t row = 0; row < rows; row++) {
            sums[row] = series_madd(splat(K[row * count + j]), qx_j, sums[row]);
        }
    }
    for (size_t row = 0; row < rows; row++) {
        size_t i = first + row;
        store_series(d_n + i, count, order,
                     series_product(load_series(q + i, count, order), sums[row]));
    }
}

/* The last group of rows may overlap the one before. */
INLINE void attraction_by_rows(const struct model *model, const struct mixture *mixture,
                               const vec *qx, size_t count, int order, size_t rows,
                               struct prefetcher *ahead) {
    const double *K = model->pairs.one_minus_kij;
    const vec *q = mixture->thermal;
    vec *d_n = mixture->d_n;
#pragma GCC unroll 1
    for (size_t next = 0; next < count; next += rows) {
        prefetch_step(ahead);
        attraction_rows(K, q, qx, count, order, next + rows <= count ? next : count - rows, rows,
                        d_n);
    }
}

/* `qx` is scratch as large as d_n. */
INLINE void constant_kij_mix(const struct model *model, size_t count, int order,
                             struct mixture *mixture, vec *restrict qx, struct prefetcher *ahead) {
    const vec *q = mixture->thermal;
    const vec *x = mixture->x;
    for (size_t j = 0; j < count; j++) {
        store_series(qx + j, count, order, series_scaled(load_series(q + j, count, order), x[j]));
    }
    if (IS_UNROLLED(count)) {
        attraction_by_rows(model, mixture, qx, count, order,
                           order == 0 || count <= 6 ? count : (count + 1) / 2, ahead);
    } else if (order == 0 && count > MOST_UNROLLED) {
        attraction_by_rows(model, mixture, qx, count, order, 8, ahead);
    } else if (count >= 4) {
        attraction_by_rows(model, mixture, qx, count, order, 4, ahead);
    } else {
        attraction_by_rows(model, mixture, qx, count, order, 1, ahead);
    }
    mixture->B = average(x, model->b, count);
    sum_attraction(mixture, count, order);
}

/* Row i of the weighted pairs is (by_q q_j + by_q_T q_jT)(1 - k_ij). */
struct pair_row {
    const double *K;
    const vec *q, *q_T;
    vec by_q, by_q_T;
    bool with_T;
};

INLINE struct pair_row constant_kij_row(const double *K, size_t count, const vec *q,
                                        struct pair_weights weight, size_t i) {
    vec by_q = weight.with_T ? madd(weight.d_T, q[count + i], weight.d * q[i]) : weight.d * q[i];
    return (struct pair_row){K + i * count, q, q + count, by_q, weight.d_T * q[i], weight.with_T};
}

INLINE vec constant_kij_pair(struct pair_row row, size_t j) {
    return (row.with_T ? madd(row.by_q, row.q[j], row.by_q_T * row.q_T[j]) : row.by_q * row.q[j]) *
           row.K[j];
}

INLINE void constant_kij_pairs(const struct model *model, size_t count,
                               const struct mixture *mixture, struct pair_weights weight,
                               vec *restrict M) {
    const double *K = model->pairs.one_minus_kij;
    const vec *q = mixture->thermal;
    EACH_ROW(i, count, {
        struct pair_row row = constant_kij_row(K, count, q, weight, i);
        for (size_t j = 0; j <= i; j++) {
            M[triangle(i) + j] = constant_kij_pair(row, j);
        }
    });
}

#endif
