/* One step of the simultaneous Newton's method of newton.c, for a vector of jobs. */
#ifndef FUGAX_KERNELS_FLASH_GIVEN_ITERATE_H
#define FUGAX_KERNELS_FLASH_GIVEN_ITERATE_H

#include "search.h"

/* Of ln f, of what a phase's own pressure does to it, and of the pair: well within what the manual
 * promises. */
#define TOLERANCE 1.5e-11

struct newton_job {
    vec cell, wanted[2], P, T;
    vec gone[FUGAX_MAX_PHASES]; /* flags */
    vec doubt;                  /* the residual, or how far ln P may be off */
    vec falls;                  /* how often a step asked for a negative P */
    vec unstable;               /* a flag: a phase was inside its spinodal at the last step */
    vec members[];
};

/* The whole cell in the units of `slopes`: as it is, or as it would be with every phase at P. */
struct totals {
    vec Z, h, g; /* h is residual, and g is the mean of ln(f/z) */
};

struct iterate {
    const struct search *search;
    struct newton_job *job;
    const struct site *site;
    mask lanes; /* that take a step */
    struct totals totals, levelled;
    struct ideal_gas ideal;
    vec ideal_s;
    vec lack[FUGAX_MAX_PHASES]; /* the cell's P less each phase's own */
    vec residual;
};

INLINE struct member *member(const struct iterate *it, size_t k) {
    return member_at(it->job->members, it->search->batch->shape.count, k);
}

INLINE mask is_there(const struct iterate *it, size_t k) {
    return negate(is_set(it->job->gone[k]));
}

/* A variable's value per mole. */
static inline vec value_of(const struct iterate *it, enum input variable, struct totals totals) {
    vec RT = R * it->job->T;
    const vec of[] = {[IN_P] = it->job->P,
                      [IN_V] = totals.Z * RT / it->job->P,
                      [IN_T] = it->job->T,
                      [IN_H] = madd(RT, totals.h, it->ideal.h),
                      [IN_S] = R * (totals.h - totals.g + log(REFERENCE_P)) + it->ideal_s,
                      [IN_U] = madd(RT, totals.h - totals.Z, it->ideal.h)};
    return of[variable];
}

/* The change that would meet one of the pair. That of V is logarithmic, which suits a gas. */
static inline vec shortfall(const struct iterate *it, size_t which, struct totals totals) {
    enum input variable = it->search->pair[which];
    vec wanted = it->job->wanted[which];
    vec value = value_of(it, variable, totals);
    if (variable == IN_V) {
        vec ratio = wanted / value;
        return totals.Z * choose(above(ratio, 0), logarithm(ratio), ratio - 1.0);
    }
    if (variable == IN_P || variable == IN_T) {
        return zero();
    }
    return (wanted - value) * (1 / R) *
           (variable == IN_S ? splat(1) : it->search->states->at.inv_T);
}

#define find_residual KERNEL(find_residual)
#define add_entropy KERNEL(add_entropy)
#define pressure_doubt KERNEL(pressure_doubt)
#define store_solutions KERNEL(store_solutions)

/* Evaluates the job's phases, and sets the totals and the residual. It leaves each phase's ln f
 * less the first one's in batch->gradient, and its partial volumes in batch->step. */
void find_residual(struct iterate *it);

/* Sets `ideal_s`, which find_residual does only where S is given. */
void add_entropy(struct iterate *it);

/* With V given and no vapour, P is far less sure than V. This is how far ln P may be off. */
vec pressure_doubt(const struct iterate *it);

/* Offers the converged lanes to their quests. */
void store_solutions(struct iterate *it, unsigned lanes);

#endif
