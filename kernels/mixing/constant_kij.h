/* Van der Waals mixing with constant kij. With q_i = sqrt(2 a_i/RT) no matrix per cell is needed:
 *
 *   d_ij = q_i q_j (1 - k_ij),   d_i = q_i sum_j (1 - k_ij) q_j x_j
 *
 * The thermal coefficients are the q_i. */
#ifndef FUGAX_KERNELS_MIXING_CONSTANT_KIJ_H
#define FUGAX_KERNELS_MIXING_CONSTANT_KIJ_H

#include "mixture.h"

#define ROOT_TWO 1.4142135623730950488

/* q_i = sqrt(2) |root_a0/sqrt(T) + root_a1| */
INLINE void attraction_roots(const struct model *model, size_t count, struct temperature t,
                             int order, vec *restrict q) {
    struct series scale = power_law(ROOT_TWO * t.inv_root_T, -0.5, t.inv_T);
    for (size_t i = 0; i < count; i++) {
        vec a0 = splat(model->root_a0[i]);
        vec value = madd(a0, scale.by[0], ROOT_TWO * splat(model->root_a1[i]));
        a0 = times_sign(a0, value);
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
                               const vec *qx, size_t count, int order, size_t rows) {
    const double *K = model->pairs.one_minus_kij;
    const vec *q = mixture->thermal;
    vec *d_n = mixture->d_n;
#pragma GCC unroll 1
    for (size_t next = 0; next < count; next += rows) {
        attraction_rows(K, q, qx, count, order, next + rows <= count ? next : count - rows, rows,
                        d_n);
    }
}

/* `qx` is scratch as large as d_n. */
INLINE void constant_kij_mix(const struct model *model, size_t count, int order,
                             struct mixture *mixture, vec *restrict qx) {
    const vec *q = mixture->thermal;
    const vec *x = mixture->x;
    for (size_t j = 0; j < count; j++) {
        store_series(qx + j, count, order, series_scaled(load_series(q + j, count, order), x[j]));
    }
    if (IS_UNROLLED(count)) {
        attraction_by_rows(model, mixture, qx, count, order,
                           order == 0 || count <= 6 ? count : (count + 1) / 2);
    } else if (order == 0 && count > MOST_UNROLLED) {
        attraction_by_rows(model, mixture, qx, count, order, 8);
    } else if (count >= 4) {
        attraction_by_rows(model, mixture, qx, count, order, 4);
    } else {
        attraction_by_rows(model, mixture, qx, count, order, 1);
    }
    mixture->B = average(x, model->b, count);
    sum_attraction(mixture, count, order);
}

INLINE void constant_kij_pairs(const struct model *model, size_t count,
                               const struct mixture *mixture, struct pair_weights weight,
                               vec *restrict M) {
    const double *K = model->pairs.one_minus_kij;
    const vec *q = mixture->thermal;
    const vec *q_T = q + count;
    EACH_ROW(i, count, {
        vec by_q = weight.d * q[i];
        if (weight.with_T) {
            vec by_q_T = weight.d_T * q[i];
            by_q = madd(weight.d_T, q_T[i], by_q);
            for (size_t j = 0; j <= i; j++) {
                M[j] = madd(by_q, q[j], by_q_T * q_T[j]) * K[j];
            }
        } else {
            for (size_t j = 0; j <= i; j++) {
                M[j] = by_q * q[j] * K[j];
            }
        }
        M += i + 1;
        K += count;
    });
}

#endif
