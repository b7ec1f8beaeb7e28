/* The steps of mixture.h, for whichever rule the model has. This is all that the rest of the
 * kernels know of a model, besides its two deltas. */
#ifndef FUGAX_KERNELS_MODELS_MIXING_MIXING_H
#define FUGAX_KERNELS_MODELS_MIXING_MIXING_H

#include "kernels/eos/phase.h"
#include "kernels/numerics/arena.h"

#define thermal_width KERNEL(thermal_width)
#define take_mixing_scratch KERNEL(take_mixing_scratch)
#define take_mixture KERNEL(take_mixture)
#define thermal_coefficients KERNEL(thermal_coefficients)
#define mix KERNEL(mix)
#define heat_and_mix KERNEL(heat_and_mix)
#define weigh_pairs KERNEL(weigh_pairs)
#define add_triples KERNEL(add_triples)
#define meaningless KERNEL(meaningless)
#define extrapolated KERNEL(extrapolated)
#define salt_excess KERNEL(salt_excess)

/* Whether B is linear and d quadratic in n. */
static inline bool is_quadratic(const struct model *model) {
    return model->rule != MIXING_BOWERS_HELGESON;
}

static inline bool has_fitted_range(const struct model *model) {
    return model->has_brine || !is_quadratic(model);
}

static inline bool limits_salt(const struct model *model) {
    return !is_quadratic(model) && model->salt != NO_COMPONENT && model->water != NO_COMPONENT;
}

size_t thermal_width(const struct model *model);

/* The `scratch` of the functions below. */
vec *take_mixing_scratch(struct arena *arena, const struct model *model);

/* Gives a mixture its memory, but for `thermal` and `x`. Mixtures share what they can with `like`,
 * which may be NULL. */
void take_mixture(struct arena *arena, const struct model *model, int order,
                  const struct mixture *like, struct mixture *mixture);

void thermal_coefficients(const struct model *model, bool aqueous, const struct temperature *t,
                          int order, vec *thermal, vec *scratch);

void mix(const struct model *model, int order, struct phase *phases, size_t length, vec *scratch);

/* Both steps at once, from each phase's temperature. */
struct heating {
    vec *thermal[STRIP]; /* what the mixtures' `thermal` point to */
    bool aqueous;
    int order;
    vec *scratch;
    struct prefetcher *ahead;
};

void heat_and_mix(const struct model *model, const struct heating *heating, struct phase *phases,
                  size_t length);

/* Sets the symmetric M to the weighted sum. */
void weigh_pairs(const struct model *model, const struct mixture *mixture,
                 const struct pair_weights *weight, vec *M, vec *scratch);

/* M_ij += weight.B B_ijk + weight.d d_ijk */
void add_triples(const struct model *model, const struct mixture *mixture,
                 const struct pair_weights *weight, size_t k, vec *M);

/* Lanes where the model has no meaning, and lanes outside its fitted range. */
mask meaningless(const struct model *model, const struct mixture *mixture);
mask extrapolated(const struct model *model, const struct mixture *mixture, vec P, vec T);

/* The amount of salt in `x` over the most that the model is fitted for. Needs limits_salt. */
vec salt_excess(const struct model *model, const vec *x);

#endif
