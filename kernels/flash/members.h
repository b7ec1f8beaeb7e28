/* Comparing the members of a set. One whose fraction is 0 is not there. */
#ifndef FUGAX_KERNELS_FLASH_MEMBERS_H
#define FUGAX_KERNELS_FLASH_MEMBERS_H

#include "evaluation.h"

/* The largest difference between two phases, in ln x or in reduced density. */
static inline vec separation(const struct member *a, const struct member *b, size_t count) {
    vec largest = magnitude(a->density - b->density);
    for (size_t i = 0; i < count; i++) {
        vec apart = choose(above(a->y[count + i] + b->y[count + i], sqrt(ABSENT)),
                           magnitude(a->y[i] - b->y[i]), zero());
        largest = greater(apart, largest);
    }
    return largest;
}

/* Whether all differ, and a brine is the wettest of them. */
static inline mask are_distinct(const struct model *model, vec *members, size_t phases) {
    size_t count = model->count;
    mask confused = no_lanes();
    for (size_t k = 1; k < phases; k++) {
        for (size_t l = 0; l < k; l++) {
            const struct member *a = member_at(members, count, k);
            const struct member *b = member_at(members, count, l);
            mask alike = negate(above(separation(a, b, count), SAME_PHASE));
            if (model->traits.has_brine) {
                vec drier = solute_load(model, a->y + count) - solute_load(model, b->y + count);
                mask dense = above(lesser(a->density, b->density), DENSE);
                alike = either(alike, both(dense, above(drier * (a->aqueous - b->aqueous), 0)));
            }
            confused = either(confused, both(alike, above(lesser(a->fraction, b->fraction), 0)));
        }
    }
    return negate(confused);
}

/* Whether the naming rule would call a phase aqueous. */
static inline mask is_aqueous(const struct model *model, const struct phase *phase) {
    if (model->traits.has_brine) {
        return phase->mixture.aqueous;
    }
    return both(at_most(splat(DENSE), reduced_density(phase)),
                above(water_share(model, &phase->mixture), AQUEOUS_SHARE));
}

/* Whether a lane has a phase too small to move the cell's potential. Its exchange is taken on
 * trust, and the next test judges it. */
static inline bool has_unseen_member(vec *members, size_t count, vec phases, size_t lane) {
    const double unseen_fraction = 1e-9;
    for (size_t k = 0; (double)k < phases[lane]; k++) {
        double fraction = member_at(members, count, k)->fraction[lane];
        if (fraction > 0 && fraction < unseen_fraction) {
            return true;
        }
    }
    return false;
}

/* The threshold for the test of a split whose ln f differ by `residual`. */
INLINE vec split_threshold(vec residual) {
    return NOISY_THRESHOLD - 4.0 * residual;
}

#endif
