/* The attraction of each component, as q_i = sqrt(2 a_i/RT) with a_i = a_i(Tc) alpha_i(T). */
#ifndef FUGAX_KERNELS_MODELS_ALPHA_ALPHA_H
#define FUGAX_KERNELS_MODELS_ALPHA_ALPHA_H

#include "kernels/models/conditions.h"
#include "kernels/models/model.h"
#include "kernels/numerics/series.h"

#define ROOT_TWO 1.4142135623730950488

/* Sets `root` to sqrt(alpha), of either sign. */
typedef void alpha_function(const struct alpha *alpha, const struct conditions *at, vec ln_T,
                            struct series *root);

#define twu_alpha KERNEL(twu_alpha)
#define mathias_copeman_alpha KERNEL(mathias_copeman_alpha)
#define brine_alpha KERNEL(brine_alpha)
#define brine_alpha_slope KERNEL(brine_alpha_slope)
#define attraction_roots KERNEL(attraction_roots)

alpha_function twu_alpha, mathias_copeman_alpha, brine_alpha;

/* The derivative of the brine's ln sqrt(alpha) by the salinity, to the first order in T. */
struct series brine_alpha_slope(const struct alpha *alpha, const struct conditions *at);

/* Soave (Chem. Eng. Sci. 27 (1972) 1197): q_i = sqrt(2/T) |root_a0 + root_a1 sqrt(T)|, of which
 * only the first term varies. */
INLINE struct series soave_scale(const struct conditions *at) {
    return power_law(ROOT_TWO * at->inv_root_T, -0.5, at->inv_T);
}

INLINE struct series soave_root(vec root_a0, vec root_a1, struct series scale) {
    vec value = madd(root_a0, scale.by[0], ROOT_TWO * root_a1);
    vec a0 = times_sign(root_a0, value);
    return (struct series){{magnitude(value), a0 * scale.by[1], a0 * scale.by[2]}};
}

INLINE void soave_roots(const struct model *model, size_t count, const struct conditions *at,
                        int order, vec *restrict q) {
    const double *root_a0 = model->root_a0;
    const double *root_a1 = model->root_a1;
    struct series scale = soave_scale(at);
    for (size_t i = 0; i < count; i++) {
        store_series(q + i, count, order, soave_root(splat(root_a0[i]), splat(root_a1[i]), scale));
    }
}

/* Every component's q, by its own alpha function. */
void attraction_roots(const struct model *model, const struct conditions *at, int order, vec *q);

#endif
