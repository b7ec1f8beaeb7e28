/* The search for the equilibria of a batch at a given pair. */
#ifndef FUGAX_KERNELS_FLASH_GIVEN_SEARCH_H
#define FUGAX_KERNELS_FLASH_GIVEN_SEARCH_H

#include "kernels/flash/descent.h"
#include "kernels/flash/states.h"

/* The range that is searched. Its ends in T also keep to where the ideal gas's cp makes sense. */
#define LEAST_P 1e-20
#define MOST_P 1e10
#define LEAST_SHARE_OF_TC 0.2

/* A set of phases in equilibrium, which may not be stable. */
struct solution {
    vec phases, P, T, residual;
    vec values[2]; /* of the pair that the search outside this one is for */
    vec potential; /* what the pair makes least, over RT or R */
    vec members[];
};

/* The feed as one fluid, with a liquid's and a vapour's volume if it boils. */
struct one_fluid_start {
    vec P, T, vapor, free[2], B, aqueous;
};

/* One vector of cells. V, H, S and U are per mole, and S is without the feed's ideal mixing. */
struct quest {
    vec wanted[2];
    vec status;
    vec crowded_at[2]; /* P and T */
    struct one_fluid_start start;
    struct solution *best, *ends[2];
    struct bracket *bracket;

    /* Lanes: */
    unsigned open;
    unsigned solved;  /* that have a best solution */
    unsigned fresh;   /* where it has not been tested */
    unsigned adopted; /* where it is the cell's set */
    unsigned crowded; /* that have a better one, of too many phases */
};

/* The bracket on ln T, or on ln P where T is given. */
struct bracket {
    vec at, stride;
    vec ends[2], misses[2]; /* below and above the answer; infinite if none is known */
    vec walls[2];           /* of the range */
    vec reached[2];         /* the furthest tries */
    vec failed[2];         /* the nearest tries beyond the ends that failed; infinite if none has */
    vec failure, failures; /* the status of the last that failed, and their count */
};

/* A bracket's every try is a search of its own, at a pair that has T or P in place of another. */
struct search {
    struct batch *batch;
    struct states *states;
    enum input pair[2];
    struct quest *quests;
    struct search *inner;
    const struct search *outer;
    size_t most_phases; /* an inner search has all the room, since only stable states bracket */
    bool is_warm;       /* the next test may be bypassed */
    size_t phases;      /* of the jobs in the pool */
};

#define add_estimates KERNEL(add_estimates)
#define begin_newton KERNEL(begin_newton)
#define add_newton KERNEL(add_newton)
#define refine KERNEL(refine)
#define adopt KERNEL(adopt)
#define close_brackets KERNEL(close_brackets)
#define solve_pair KERNEL(solve_pair)

/* Solves the open lanes from a start without any guess, which it leaves in the quest. */
void add_estimates(struct search *search);

/* Newton's method on all unknowns at once, from the members in batch->guess. A `free` of 0 asks for
 * the root on the side of its `density`. A solution that is better than the best replaces it. */
void begin_newton(struct search *search, size_t phases);
void add_newton(const struct search *search, size_t vector, unsigned lanes, vec P, vec T);

/* Tests fresh solutions and adds the phases that they lack. Closes the lanes that end stable. */
void refine(struct search *search);

/* Makes the best solution the cell's set in these lanes. */
void adopt(const struct search *search, size_t vector, unsigned lanes);

/* The slow way, for the lanes that are still open. */
void close_brackets(struct search *search);

/* Closes every open lane, with a status. */
void solve_pair(struct search *search);

INLINE void close_lanes(struct quest *quest, unsigned lanes, fugax_status status) {
    quest->status = choose(mask_of(lanes & quest->open), splat(status), quest->status);
    quest->open &= ~lanes;
}

/* The lanes whose best solution has no room for another phase. */
INLINE unsigned full_lanes(const struct search *search, const struct quest *quest) {
    return quest->solved &
           lanes_of(at_most(splat((double)fullest(search->most_phases)), quest->best->phases));
}

INLINE vec least_T(const struct model *model, const vec *z) {
    return greater(LEAST_SHARE_OF_TC * average(z, model->Tc, model->count),
                   splat(model->traits.caloric_range[0]));
}

INLINE size_t solution_size(const struct batch *batch, size_t phases) {
    return vectors_in(sizeof(struct solution)) + phases * batch->shape.member_size;
}

#endif
