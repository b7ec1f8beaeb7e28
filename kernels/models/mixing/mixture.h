/* What a mixing rule gives the rest of the chain, for one mole: the covolume B and the attraction
 * d = D/RT, with derivatives by the amounts and, up to an `order`, by T.
 *
 * A rule works in steps, so that a flash can do the first once per cell:
 *   thermal   coefficients that depend on T alone: a list of `width`, then its T-derivatives
 *   mix       B, d and their first derivatives by n
 *   pairs     their second derivatives by n
 *   triples   their third derivatives by n, which only Bowers-Helgeson has */
#ifndef FUGAX_KERNELS_MODELS_MIXING_MIXTURE_H
#define FUGAX_KERNELS_MODELS_MIXING_MIXTURE_H

#include <fugax/core.h>

#include "kernels/models/conditions.h"
#include "kernels/models/model.h"
#include "kernels/numerics/series.h"
#include "kernels/numerics/symmetric.h"

#define R FUGAX_GAS_CONSTANT

struct mixture {
    const vec *thermal;
    const vec *x;
    vec *B_n;            /* [count] */
    vec *d_n;            /* [order + 1][count] */
    struct brine *brine; /* Bowers-Helgeson only */
    mask aqueous;        /* lanes that take the aqueous kij, if the model has any */
    vec B;
    vec d[ORDERS]; /* zero past the order */
};

/* The sum B B_ij + d d_ij + d_T d_ijT. The last counts only `with_T`. */
struct pair_weights {
    vec B, d, d_T;
    bool with_T;
};

/* d is homogeneous of degree 2 in n, so d = sum x_i d_i / 2. */
INLINE void sum_attraction(struct mixture *mixture, size_t count, int order) {
    for (int k = 0; k < ORDERS; k++) {
        mixture->d[k] =
            k <= order ? 0.5 * dot(mixture->x, mixture->d_n + (size_t)k * count, count) : zero();
    }
}

#endif
