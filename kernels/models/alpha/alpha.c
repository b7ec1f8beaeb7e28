#include "alpha.h"

static alpha_function *const ALPHAS[ALPHA_KINDS] = {
    [ALPHA_TWU] = twu_alpha,
    [ALPHA_MATHIAS_COPEMAN] = mathias_copeman_alpha,
    [ALPHA_BRINE] = brine_alpha,
};

INLINE void roots_to_order(const struct model *model, const struct conditions *at, int order,
                           vec *q) {
    if (model->alpha_count < model->count) {
        soave_roots(model, model->count, at, order, q);
    }
    vec ln_T = model->alpha_count ? logarithm(at->T) : zero();
    for (size_t k = 0; k < model->alpha_count; k++) {
        const struct alpha *alpha = &model->alphas[k];
        struct series root;
        ALPHAS[alpha->kind](alpha, at, ln_T, &root);
        vec scale = times_sign(ROOT_TWO * alpha->critical_root_a * at->inv_root_T, root.by[0]);
        store_series(q + alpha->component, model->count, order,
                     series_product(root, power_law(scale, -0.5, at->inv_T)));
    }
}

void attraction_roots(const struct model *model, const struct conditions *at, int order, vec *q) {
    WITH_ORDER(order, roots_to_order(model, at, ORDER, q));
}
