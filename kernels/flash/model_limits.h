/* Keeping phases where the two brine models have a meaning. */
#ifndef FUGAX_KERNELS_FLASH_MODEL_LIMITS_H
#define FUGAX_KERNELS_FLASH_MODEL_LIMITS_H

#include "batch.h"

/* Keeps a trial phase within the salt content that the model is fitted for. */
static inline void limit_salt(const struct batch *batch, const struct job *job, vec *lnK, vec *w) {
    size_t salt = batch->model->salt;
    vec excess = greater(salt_excess(batch->model, w) / job->most_salt, splat(1));
    lnK[salt] -= logarithm(excess);
    w[salt] /= excess;
}

/* Where a trial phase presses against that limit, water and salt move as one. Gives those lanes. */
static inline mask follow_salt_limit(const struct model *model, const struct job *job, const vec *w,
                                     vec *gradient) {
    size_t water = model->water;
    size_t salt = model->salt;
    mask pressing = both(less((1 - 1e-9) * job->most_salt, salt_excess(model, w)),
                         less(gradient[salt], gradient[water]));
    vec shared = madd(w[water], gradient[water], w[salt] * gradient[salt]) / (w[water] + w[salt]);
    gradient[water] = choose(pressing, shared, gradient[water]);
    gradient[salt] = choose(pressing, shared, gradient[salt]);
    return pressing;
}

/* A stiff spring on ln(salt/water) makes Newton's step keep it. */
static inline void hold_salt_ratio(const struct model *model, mask lanes, const vec *w, vec *M) {
    size_t water = model->water;
    size_t salt = model->salt;
    vec stiffness = choose(lanes, 1e10 / (w[water] + w[salt]), zero());
    vec ratio = w[salt] / w[water];
    M[at2(water, water)] += choose(lanes, stiffness * ratio, zero());
    M[at2(water, salt)] -= stiffness;
    M[at2(salt, salt)] += choose(lanes, stiffness / ratio, zero());
}

static inline mask brine_loaded_above(const struct batch *batch, size_t k, double load) {
    const struct probes *probes = &batch->probes;
    return batch->model->traits.has_brine
               ? both(probes->aqueous[k], above(solute_load(batch->model, probes->x[k]), load))
               : no_lanes();
}

/* Past its limit of stability, a brine can put tpd below zero without a minimum. Such a trial
 * counts only if it comes to rest. */
static inline mask doubtful_brine(const struct batch *batch, size_t k) {
    return brine_loaded_above(batch, k, 0.2);
}

/* It is given up close to the edge of brine, or when stuck where the two sets of kij meet. */
static inline mask leaves_brine(const struct batch *batch, const struct job *job, size_t k,
                                mask accepted) {
    if (!batch->model->traits.has_brine) {
        return no_lanes();
    }
    mask at_edge = both(accepted, brine_loaded_above(batch, k, 0.85 * MOST_SOLUTE_LOAD));
    return both(either(at_edge, unless(below(job->length, 1e-2), accepted)),
                above(job->residual, 1e-3));
}

#endif
