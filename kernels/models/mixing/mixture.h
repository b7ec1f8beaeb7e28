/* What a mixing rule gives the rest of the chain, for one mole: the covolume B and the attraction
 * d = D/RT, with derivatives by the amounts and, up to an `order`, by T. */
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
    vec *B_n;     /* [count] */
    vec *d_n;     /* [order + 1][count] */
    vec *own;     /* what a rule keeps from one step to the next */
    int order;    /* of `thermal` and `d_n` */
    mask aqueous; /* lanes that take the aqueous kij; none unless the model has brine */
    vec B;
    vec d[ORDERS]; /* zero past the order */
};

/* The sum B B_ij + d d_ij + d_T d_ijT. The last counts only `with_T`. */
struct pair_weights {
    vec B, d, d_T;
    bool with_T;
};

INLINE vec weighted(struct pair_weights weight, struct series term) {
    return weight.with_T ? madd(weight.d, term.by[0], weight.d_T * term.by[1])
                         : weight.d * term.by[0];
}

/* d is homogeneous of degree 2 in n, so d = sum x_i d_i / 2. */
INLINE void sum_attraction(struct mixture *mixture, size_t count, int order) {
    for (int k = 0; k < ORDERS; k++) {
        mixture->d[k] =
            k <= order ? 0.5 * dot(mixture->x, mixture->d_n + (size_t)k * count, count) : zero();
    }
}

#endif
