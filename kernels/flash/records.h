/* What the flash keeps of a vector of cells.
 *
 * A composition is held both as x and as y = ln(x/z), which keeps traces exact and needs no
 * logarithm of an amount. Volume shifts cancel between phases, and are left out. */
#ifndef FUGAX_KERNELS_FLASH_RECORDS_H
#define FUGAX_KERNELS_FLASH_RECORDS_H

#include <fugax/cells.h>

#include "kernels/models/correction.h"
#include "kernels/numerics/rows.h"
#include "tolerances.h"

/* One of a cell's phases. The members of a set lie one after another. */
struct member {
    vec fraction, free; /* of the moles; its molar volume less its covolume */
    vec density;        /* reduced: b/v */
    vec aqueous;        /* a flag: it is of the brine's kind */
    vec y[];            /* and then x */
};

/* All that a job reads of its cell. Jobs that need less take its first part. */
struct site {
    vec salinity;
    vec p, inv_p;                   /* P/RT */
    vec correction[MOST_CORRECTED]; /* to ln phi of water and CO2 in brine */
    vec most_salt;                  /* that a phase may hold, in the units of salt_excess */
    vec threshold;                  /* a distance below this proves instability */

    /* Then the feed; the tangent plane, which is y + ln phi of each member; the thermal
     * coefficients; and the members. */
    vec z[];
};

/* Where the parts of a site start, and its members' size, in vectors from its z. */
struct shape {
    size_t count; /* components */
    size_t members, member_size;
};

/* The least distance that a trial phase has reached, if that proves instability, and else 0. */
struct finding {
    vec tpd, trial, aqueous, density;
    vec y[]; /* and then the step of successive substitution from there */
};

struct cell {
    vec P, ln_P, total;
    struct conditions at;
    vec status;
    vec phases; /* how many members its set has */
    vec stability_iterations, split_iterations;
    struct finding *finding;
    struct site *site;

    /* Lanes: */
    unsigned live;       /* with good input */
    unsigned open;       /* that are being solved */
    unsigned untested;   /* whose set is new since its last test */
    unsigned unsure;     /* where a trial phase ran out of iterations */
    unsigned strayed;    /* where a split failed beyond the model's bounds */
    unsigned hindered;   /* where a trial phase did not run straight into a known one */
    unsigned shadowed;   /* where it met another minimum or root, or very flat ground */
    unsigned conflicted; /* where what might be brine has less Gibbs energy under the other kij */
    unsigned bypassed;
};

INLINE size_t vectors_in(size_t bytes) {
    return bytes / sizeof(vec);
}

INLINE const vec *plane_of(const struct site *site, size_t count) {
    return site->z + count;
}

INLINE const vec *thermal_of(const struct site *site, size_t count) {
    return site->z + 2 * count;
}

INLINE struct member *member_at(vec *members, size_t count, size_t k) {
    return (struct member *)(members + k * (vectors_in(sizeof(struct member)) + 2 * count));
}

INLINE struct member *member_of(struct site *site, const struct shape *shape, size_t k) {
    return (struct member *)(site->z + shape->members + k * shape->member_size);
}

INLINE const struct member *known_member(const struct site *site, const struct shape *shape,
                                         size_t k) {
    return (const struct member *)(site->z + shape->members + k * shape->member_size);
}

INLINE void set_status(struct cell *cell, unsigned lanes, fugax_status status) {
    cell->status = choose(mask_of(lanes), splat(status), cell->status);
}

INLINE void mark_extrapolated(struct cell *cell, mask lanes) {
    set_status(cell, lanes_of(both(lanes, equal(cell->status, splat(FUGAX_STATUS_OK)))),
               FUGAX_STATUS_EXTRAPOLATED);
}

INLINE unsigned lanes_with(const struct cell *cell, size_t phases) {
    return lanes_of(equal(cell->phases, splat((double)phases)));
}

INLINE unsigned unstable_lanes(const struct cell *cell) {
    return lanes_of(below(cell->finding->tpd, 0));
}

/* Where a better set must exist that a double can resolve. */
INLINE unsigned resolvably_unstable(const struct cell *cell) {
    return lanes_of(
        less(cell->finding->tpd,
             choose(above(cell->phases, 1), splat(UNRESOLVED_DISTANCE), splat(NOISY_THRESHOLD))));
}

INLINE unsigned answered_lanes(const struct cell *cell) {
    return cell->live & lanes_of(below(cell->status, FUGAX_STATUS_NONE));
}

/* The most phases that any of these lanes has, and at least 1. */
INLINE size_t most_phases(vec phases, unsigned lanes) {
    size_t most = 1;
    while (lanes & lanes_of(above(phases, (double)most))) {
        most++;
    }
    return most;
}

#endif
