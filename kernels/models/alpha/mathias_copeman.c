/* Mathias and Copeman (Fluid Phase Equilib. 13 (1983) 91). With s = 1 - sqrt(Tr):
 *
 *   sqrt(alpha) = 1 + c1 s + c2 s^2 + c3 s^3,   and 1 + c1 s from Tc up */
#include "alpha.h"

void mathias_copeman_alpha(const struct alpha *alpha, const struct conditions *at, vec ln_T,
                           struct series *root) {
    (void)ln_T;
    struct series s = power_law(at->T * at->inv_root_T * (-1 / sqrt(alpha->Tc)), 0.5, at->inv_T);
    s.by[0] += 1.0;
    mask cold = below(at->T, alpha->Tc);
    struct series sum = series_madd(choose(cold, splat(alpha->c[2]), zero()), s,
                                    constant_series(choose(cold, splat(alpha->c[1]), zero())));
    sum = series_product(sum, s);
    sum.by[0] += alpha->c[0];
    *root = series_product(sum, s);
    root->by[0] += 1.0;
}
