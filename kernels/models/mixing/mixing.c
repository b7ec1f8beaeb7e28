#include "mixing.h"

#include "bowers_helgeson.h"
#include "constant_kij.h"
#include "kernels/kernels.h"
#include "varying_kij.h"

size_t thermal_width(const struct model *model) {
    switch (model->rule) {
    case MIXING_CONSTANT_KIJ:
        return model->count;
    case MIXING_VARYING_KIJ:
        return triangle(model->count);
    default:
        return bowers_helgeson_width(model);
    }
}

vec *take_mixing_scratch(struct arena *arena, const struct model *model) {
    return take(arena, model->rule == MIXING_VARYING_KIJ ? varying_kij_scratch(model)
                                                         : ORDERS * model->count);
}

void take_mixture(struct arena *arena, const struct model *model, int order,
                  const struct mixture *like, struct mixture *mixture) {
    mixture->d_n = take(arena, (size_t)(order + 1) * model->count);
    mixture->brine = is_quadratic(model) ? NULL : take_bytes(arena, sizeof(struct brine));
    if (mixture->brine) {
        *mixture->brine = (struct brine){0};
    }
    if (like && is_quadratic(model)) {
        mixture->B_n = like->B_n;
        return;
    }
    mixture->B_n = take(arena, model->count);
    for (size_t i = 0; mixture->B_n && i < model->count; i++) {
        mixture->B_n[i] = splat(is_quadratic(model) ? model->b[i] : gas_covolume(model, i));
    }
}

INLINE void thermal_to_order(const struct model *model, bool aqueous, struct temperature t,
                             int order, vec *thermal, vec *scratch) {
    switch (model->rule) {
    case MIXING_CONSTANT_KIJ:
        attraction_roots(model, model->count, t, order, thermal);
        break;
    case MIXING_VARYING_KIJ:
        varying_kij_thermal(model, aqueous ? &model->aqueous_pairs : &model->pairs, t, order,
                            thermal, scratch);
        break;
    default:
        bowers_helgeson_thermal(model, t, order, thermal);
    }
}

/* Here and below, a constant order lets the compiler drop the derivatives that are not wanted. */
void thermal_coefficients(const struct model *model, bool aqueous, const struct temperature *t,
                          int order, vec *thermal, vec *scratch) {
    if (order == 0) {
        thermal_to_order(model, aqueous, *t, 0, thermal, scratch);
    } else if (order == 1) {
        thermal_to_order(model, aqueous, *t, 1, thermal, scratch);
    } else {
        thermal_to_order(model, aqueous, *t, 2, thermal, scratch);
    }
}

INLINE void mix_to_order(const struct model *model, int order, struct mixture *mixture,
                         vec *scratch) {
    switch (model->rule) {
    case MIXING_CONSTANT_KIJ:
        constant_kij_mix(model, model->count, order, mixture, scratch, NULL);
        break;
    case MIXING_VARYING_KIJ:
        varying_kij_mix(model, order, mixture);
        break;
    default:
        bowers_helgeson_mix(model, order, mixture);
    }
}

static void mix_one(const struct model *model, int order, struct mixture *mixture, vec *scratch) {
    if (order == 0) {
        mix_to_order(model, 0, mixture, scratch);
    } else if (order == 1) {
        mix_to_order(model, 1, mixture, scratch);
    } else {
        mix_to_order(model, 2, mixture, scratch);
    }
}

/* Constant kij are the common case, and have variants by count. `heating` may be NULL. */
INLINE void mix_constant_strip(const struct model *model, size_t count, int order,
                               const struct heating *heating, struct phase *phases, size_t length,
                               vec *scratch) {
    struct prefetcher *ahead = heating ? heating->ahead : NULL;
#pragma GCC unroll 1
    for (size_t k = 0; k < length; k++) {
        if (heating) {
            prefetch_step(ahead);
            attraction_roots(model, count, phases[k].t, order, heating->thermal[k]);
        }
        vec local[ORDERS * MOST_UNROLLED];
        constant_kij_mix(model, count, order, &phases[k].mixture,
                         IS_UNROLLED(count) ? local : scratch, ahead);
    }
}

void mix(const struct model *model, int order, struct phase *phases, size_t length, vec *scratch) {
    if (model->rule == MIXING_CONSTANT_KIJ && order == 0) {
        WITH_COUNT(model->count,
                   mix_constant_strip(model, COUNT, 0, NULL, phases, length, scratch));
        return;
    }
    for (size_t k = 0; k < length; k++) {
        mix_one(model, order, &phases[k].mixture, scratch);
    }
}

void heat_and_mix(const struct model *model, const struct heating *heating, struct phase *phases,
                  size_t length) {
    vec *scratch = heating->scratch;
    if (model->rule == MIXING_CONSTANT_KIJ && heating->order == 0) {
        WITH_COUNT(model->count,
                   mix_constant_strip(model, COUNT, 0, heating, phases, length, scratch));
    } else if (model->rule == MIXING_CONSTANT_KIJ && heating->order == 1) {
        WITH_COUNT(model->count,
                   mix_constant_strip(model, COUNT, 1, heating, phases, length, scratch));
    } else if (model->rule == MIXING_CONSTANT_KIJ) {
        WITH_COUNT(model->count,
                   mix_constant_strip(model, COUNT, 2, heating, phases, length, scratch));
    } else {
        for (size_t k = 0; k < length; k++) {
            prefetch_step(heating->ahead);
            thermal_coefficients(model, heating->aqueous, &phases[k].t, heating->order,
                                 heating->thermal[k], scratch);
            prefetch_step(heating->ahead);
            mix_one(model, heating->order, &phases[k].mixture, scratch);
        }
    }
}

INLINE void weigh_rule_pairs(const struct model *model, const struct mixture *mixture,
                             struct pair_weights weight, vec *M, vec *scratch) {
    switch (model->rule) {
    case MIXING_CONSTANT_KIJ:
        WITH_COUNT(model->count, constant_kij_pairs(model, COUNT, mixture, weight, M));
        break;
    case MIXING_VARYING_KIJ:
        varying_kij_pairs(model, mixture, weight, M);
        break;
    default:
        bowers_helgeson_pairs(model, mixture, weight, M, scratch);
    }
}

void weigh_pairs(const struct model *model, const struct mixture *mixture,
                 const struct pair_weights *weight, vec *M, vec *scratch) {
    if (weight->with_T) {
        weigh_rule_pairs(model, mixture,
                         (struct pair_weights){weight->B, weight->d, weight->d_T, true}, M,
                         scratch);
    } else {
        weigh_rule_pairs(model, mixture, (struct pair_weights){weight->B, weight->d, zero(), false},
                         M, scratch);
    }
}

void add_triples(const struct model *model, const struct mixture *mixture,
                 const struct pair_weights *weight, size_t k, vec *M) {
    if (!is_quadratic(model)) {
        add_bowers_helgeson_triples(model, mixture, *weight, k, M);
    }
}

mask meaningless(const struct model *model, const struct mixture *mixture) {
    return is_quadratic(model) ? no_lanes() : bowers_helgeson_meaningless(model, mixture);
}

mask extrapolated(const struct model *model, const struct mixture *mixture, vec P, vec T) {
    if (model->has_brine) {
        return brine_extrapolated(model, T);
    }
    return is_quadratic(model) ? no_lanes() : bowers_helgeson_extrapolated(mixture, P, T);
}

vec salt_excess(const struct model *model, const vec *x) {
    const double most_per_water =
        MOST_FITTED_SALT / (100 - MOST_FITTED_SALT) * WATER_MASS / SALT_MASS;
    return x[model->salt] / (most_per_water * x[model->water]);
}

size_t KERNEL(kij_bytes)(const struct model *model) {
    struct arena arena = {NULL, 0};
    take(&arena, triangle(model->count));
    take_mixing_scratch(&arena, model);
    return arena.used;
}

void KERNEL(kij)(const struct model *model, bool aqueous, double T, double *kij, void *workspace) {
    const struct interactions *pairs = aqueous ? &model->aqueous_pairs : &model->pairs;
    size_t count = model->count;
    struct arena arena = {workspace, 0};
    vec *d = take(&arena, triangle(count));
    environment host = enter_kernels();
    struct temperature t = temperature_of(splat(T));
    thermal_coefficients(model, aqueous, &t, 0, d, take_mixing_scratch(&arena, model));
    for (size_t k = 0; k < count * count; k++) {
        kij[k] = pairs->kij[k];
    }
    for (size_t k = 0; k < pairs->fitted_pair_count; k++) {
        const struct fitted_pair *pair = &pairs->fitted_pairs[k];
        kij[pair->i * count + pair->j] = kij[pair->j * count + pair->i] =
            fitted_kij(pair, t.T).by[0][0];
    }
    for (size_t k = 0; k < pairs->group_pair_count; k++) {
        size_t i = pairs->group_pairs[k].i;
        size_t j = pairs->group_pairs[k].j;
        kij[i * count + j] = kij[j * count + i] =
            1 - d[at2(i, j)][0] / sqrt(d[at2(i, i)][0] * d[at2(j, j)][0]);
    }
    leave_kernels(host);
}
