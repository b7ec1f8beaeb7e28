/* Judges a flash's answer without its solver: by the conditions of equilibrium, and by a scalar
 * search of the tangent-plane distance from many starts. */
#ifndef TESTS_AUDIT_H
#define TESTS_AUDIT_H

#include "fugacity.h"

typedef enum verdict {
    RIGHT,
    FAILED,       /* not_converged or bad_input */
    MISSED_SPLIT, /* one phase that is unstable */
    WRONG_SPLIT,  /* no equilibrium, no gain, or unstable without saying so */
    FALSE_ALARM,  /* third_phase, though the search finds none, or the feed is a binary */
    VERDICTS
} verdict;

typedef struct finding {
    verdict verdict;
    const char *reason;
    double fugacity_gap; /* the largest difference of ln f between the phases */
    double tpd;          /* the least that the search met */
} finding;

/* The outputs that audit_cell reads. */
const char *audited_outputs(const fugax_fluid *fluid);

/* A lone phase counts as unstable below this tangent-plane distance over RT. */
#define MISSED_TPD (-1e-10)

finding audit_cell(const subject *fluid, const batch *cells, const results *flashed, size_t cell);

/* Fails unless every cell is right. Returns how many split. */
size_t assert_equilibria(const subject *fluid, const batch *cells, const results *flashed);

/* The least tangent-plane distance that the search meets for a cell as one phase. */
double least_tpd(const subject *fluid, const batch *cells, size_t cell);

#endif
