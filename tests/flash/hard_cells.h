/* Cells where a flash is most likely to fail. */
#ifndef TESTS_HARD_CELLS_H
#define TESTS_HARD_CELLS_H

#include "fugacity.h"

typedef struct scenario {
    const char *name, *fluid;
    size_t max_phases;
    region where;
    double swing; /* a further spread of the amounts of water and CO2 */
} scenario;

enum { MOST_HARD_CELLS = 512 };

typedef struct hard_cells {
    batch cells;
    size_t across[MOST_HARD_CELLS]; /* a close cell of the same feed beyond a boundary, or itself */
} hard_cells;

/* A quarter are drawn freely, a quarter near their critical point, and half on phase boundaries. */
hard_cells draw_hard_cells(const subject *fluid, const scenario *setting, random_source *source);

/* A copy, as of one time step before: each cell is moved by a share of 1e-5 to 0.1. */
batch nudge(const batch *cells, random_source *source);

#endif
