/* Twu, Bluck, Cunningham and Coon (Fluid Phase Equilib. 69 (1991) 33):
 *
 *   ln alpha = N (M - 1) ln Tr + L (1 - Tr^(N M)) */
#include "alpha.h"

void twu_alpha(const struct alpha *alpha, const struct conditions *at, vec ln_T,
               struct series *root) {
    const double L = alpha->c[0];
    const double M = alpha->c[1];
    const double N = alpha->c[2];
    struct series ln_Tr = {{ln_T - alpha->ln_Tc, at->inv_T, -at->inv_T * at->inv_T}};
    struct series ln_root =
        power_law(-0.5 * L * exponential(N * M * ln_Tr.by[0]), N * M, at->inv_T);
    ln_root.by[0] += 0.5 * L;
    *root = series_exp(series_madd(splat(0.5 * N * (M - 1)), ln_Tr, ln_root));
}
