/* Water with m mol/kg of NaCl, by Soreide and Whitson (Fluid Phase Equilib. 77 (1992) 217):
 *
 *   sqrt(alpha) = 1 + 0.4530 (1 - Tr (1 - 0.0103 m^1.1)) + 0.0034 (Tr^-3 - 1) */
#include "alpha.h"

#include "kernels/models/salt.h"

#define LINEAR 0.4530
#define COLD 0.0034

/* The coefficient of Tr. */
static const struct salt_term SALTED = {-LINEAR, LINEAR * 0.0103, 1.1};

static struct series root_of(const struct alpha *alpha, const struct conditions *at) {
    vec slope = salt_value(SALTED, at->salinity) * (1 / alpha->Tc);
    vec inv_Tr = alpha->Tc * at->inv_T;
    struct series linear = {{madd(slope, at->T, splat(1 + LINEAR - COLD)), slope, zero()}};
    return series_sum(linear, power_law(COLD * inv_Tr * inv_Tr * inv_Tr, -3, at->inv_T));
}

void brine_alpha(const struct alpha *alpha, const struct conditions *at, vec ln_T,
                 struct series *root) {
    (void)ln_T;
    *root = root_of(alpha, at);
}

struct series brine_alpha_slope(const struct alpha *alpha, const struct conditions *at) {
    vec slope = salt_slope(SALTED, at->salinity) * (1 / alpha->Tc);
    return series_product((struct series){{slope * at->T, slope, zero()}},
                          series_recip(root_of(alpha, at)));
}
