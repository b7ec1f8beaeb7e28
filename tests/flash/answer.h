/* What the flash claims for one cell, with each phase's state by the audit's own model. */
#ifndef TESTS_ANSWER_H
#define TESTS_ANSWER_H

#include "fugacity.h"

typedef struct claimed_phase {
    const char *name;
    int aqueous; /* takes Soreide and Whitson's aqueous kij */
    double fraction, reported_Z;
    const double *x;
    phase_state state;
} claimed_phase;

typedef struct answer {
    conditions at;
    vector z;
    double moles;
    size_t count, max_phases;
    claimed_phase phases[FUGAX_MAX_PHASES]; /* those that are present */
    vector plane;                           /* their ln(f / P) */
} answer;

/* Whether the phases have the names of docs/flash.md. Where a rule is a close call, any will do. */
int is_named_rightly(const answer *claim);

typedef struct distances {
    double least;    /* the least tangent-plane distance over RT that the search met */
    double doubtful; /* the same with phases at the edge of a brine model's meaning */
} distances;

/* Searches from many starts, and from `hint` unless it is NULL. It stops at a clear instability. */
distances search_tangent_plane(const answer *claim, const double *hint);

#endif
