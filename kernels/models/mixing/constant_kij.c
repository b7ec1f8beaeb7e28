#include "constant_kij.h"

#include "kernels/models/alpha/alpha.h"
#include "rule.h"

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
INLINE void attraction_by_rows(const struct model *model, const vec *q, const vec *qx, size_t count,
                               int order, size_t rows, vec *d_n, struct prefetcher *ahead) {
    const double *K = model->pairs.one_minus_kij;
#pragma GCC unroll 1
    for (size_t next = 0; next < count; next += rows) {
        prefetch_step(ahead);
        attraction_rows(K, q, qx, count, order, next + rows <= count ? next : count - rows, rows,
                        d_n);
    }
}

/* With few nonzero kij,  sum_j (1 - k_ij) q_j x_j  is one sum for all i, less the cover's terms. */
INLINE void attraction_by_cover(const struct cover *cover, const vec *q, const vec *qx,
                                size_t count, int order, vec *restrict d_n) {
    for (size_t k = 0; k <= (size_t)order; k++) {
        const vec *terms = qx + k * count;
        vec *sums = d_n + k * count;
        vec total = sum_of(terms, count);
        for (size_t i = 0; i < count; i++) {
            sums[i] = total;
        }
        for (size_t row = 0; row < cover->count; row++) {
            const double *kij = cover->kij + row * count;
            vec term = terms[cover->components[row]];
            for (size_t i = 0; i < count; i++) {
                sums[i] = nmadd(splat(kij[i]), term, sums[i]);
            }
            sums[cover->components[row]] -= average(terms, kij, count);
        }
    }
    for (size_t i = 0; i < count; i++) {
        store_series(
            d_n + i, count, order,
            series_product(load_series(q + i, count, order), load_series(d_n + i, count, order)));
    }
}

/* `qx` is scratch as large as d_n. */
INLINE void attraction(const struct model *model, size_t count, int order, const vec *q,
                       const vec *x, vec *d_n, vec *restrict qx, struct prefetcher *ahead) {
    for (size_t j = 0; j < count; j++) {
        store_series(qx + j, count, order, series_scaled(load_series(q + j, count, order), x[j]));
    }
    if ((!IS_UNROLLED(count) || count >= LEAST_COVERED) && model->pairs.cover.components) {
        prefetch_step(ahead);
        attraction_by_cover(&model->pairs.cover, q, qx, count, order, d_n);
    } else if (IS_UNROLLED(count)) {
        size_t rows = order == 0 || count <= 6 ? count : (count + 1) / 2;
        attraction_by_rows(model, q, qx, count, order, rows, d_n, ahead);
    } else if (order == 0 && count > MOST_UNROLLED) {
        attraction_by_rows(model, q, qx, count, order, 8, d_n, ahead);
    } else if (count >= 4) {
        attraction_by_rows(model, q, qx, count, order, 4, d_n, ahead);
    } else {
        attraction_by_rows(model, q, qx, count, order, 1, d_n, ahead);
    }
}

void constant_kij_times(const struct model *model, const vec *q, const vec *v, vec *product,
                        vec *scratch) {
    attraction(model, model->count, 0, q, v, product, scratch, NULL);
}

INLINE void mix_strip(const struct model *model, size_t count, int order,
                      const struct mixing *mixing, bool heats, size_t length) {
    struct prefetcher *ahead = mixing->ahead;
#pragma GCC unroll 1
    for (size_t k = 0; k < length; k++) {
        struct mixture *mixture = mixing->mixtures[k];
        if (heats) {
            prefetch_step(ahead);
            soave_roots(model, count, mixing->at[k], order, mixing->thermal[k]);
        }
        vec local[ORDERS * MOST_UNROLLED];
        attraction(model, count, order, mixture->thermal, mixture->x, mixture->d_n,
                   IS_UNROLLED(count) ? local : mixing->scratch, ahead);
        mixture->B = average(mixture->x, model->b, count);
        sum_attraction(mixture, count, order);
    }
}

void mix_constant_strip(const struct model *model, const struct mixing *mixing, bool heats,
                        size_t length) {
    WITH_ORDER(mixing->mixtures[0]->order,
               WITH_COUNT(model->count, mix_strip(model, COUNT, ORDER, mixing, heats, length)));
}

static struct rule_sizes sizes(const struct model *model) {
    return (struct rule_sizes){model->count, 0, ORDERS * model->count};
}

static void heat(const struct model *model, const struct conditions *at, int order, vec *thermal,
                 vec *scratch) {
    (void)scratch;
    attraction_roots(model, at, order, thermal);
}

INLINE void set_pairs(const double *K, size_t count, const vec *q, struct pair_weights weight,
                      vec *restrict M) {
    EACH_ROW(i, count, {
        struct pair_row row = constant_kij_row(K, count, q, weight, i);
        for (size_t j = 0; j <= i; j++) {
            M[triangle(i) + j] = constant_kij_pair(row, j);
        }
    });
}

static void pairs(const struct model *model, const struct mixture *mixture,
                  const struct pair_weights *weight, vec *M, vec *scratch) {
    (void)scratch;
    const double *K = model->pairs.one_minus_kij;
    struct pair_weights plain = {weight->B, weight->d, zero(), false};
    struct pair_weights with_T = {weight->B, weight->d, weight->d_T, true};
    if (weight->with_T) {
        WITH_COUNT(model->count, set_pairs(K, COUNT, mixture->thermal, with_T, M));
    } else {
        WITH_COUNT(model->count, set_pairs(K, COUNT, mixture->thermal, plain, M));
    }
}

const struct rule constant_kij_rule = {.sizes = sizes, .heat = heat, .pairs = pairs};
