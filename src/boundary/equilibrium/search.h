/* Finding saturation points directly, many in lockstep. */
#ifndef FUGAX_BOUNDARY_EQUILIBRIUM_SEARCH_H
#define FUGAX_BOUNDARY_EQUILIBRIUM_SEARCH_H

#include "boundary/equilibrium/point.h"

enum { MAX_SEARCHES = 128 };

/* Places along the free axis are ln T or ln P times `outward`, so they rise towards one phase. */
struct search {
    struct point *point; /* the caller sets z, fixed and that variable */
    double outward;      /* 1 for the upper branch, -1 for the lower */
    bool found;
    bool bracketed; /* if not found: the feed was seen to split, and further out not to */

    double given, start, inside, outside;
    int rungs;
    bool finished;
};

/* All searches of a call have the same fixed variable and direction. */
void fgx_search(struct solver *solver, struct search *searches, size_t count);

/* Searches between two places along the free axis, where the feed is known to split and not to. */
bool fgx_search_between(struct solver *solver, struct point *point, double inside, double outside);

#endif
