/* Following lines of two-phase equilibrium by continuation. */
#ifndef FUGAX_BOUNDARY_TRACE_H
#define FUGAX_BOUNDARY_TRACE_H

#include "boundary/guess.h"
#include "boundary/limit.h"

/* Points that the tracer keeps beside its path. The last two serve fgx_arc_locate. */
enum spare {
    SPARE_START,
    SPARE_BEFORE,
    SPARE_NOW,
    SPARE_NEXT,
    SPARE_FOUND,
    SPARE_ENDS,
    SPARES = 7
};

enum { TEST_BATCH = 16 }; /* points of a line whose stability is tested together */

struct tracer {
    struct solver solver;
    struct limit *limit;
    void *spares;

    double min_ln_P, max_ln_P;
    double coarseness; /* 1 spaces the points for a plot */

    /* The path: lines, one after another. The last point of each has an ending. */
    void *points;
    size_t count, capacity;
    double dew_start[2]; /* ln T and ln P of the dew point from which an outline was begun */
};

/* The solver serves up to `points` points at once. Release the tracer even if this fails. */
bool fgx_tracer_init(struct tracer *tracer, const fugax_fluid *fluid, size_t points);
void fgx_tracer_release(struct tracer *tracer);

static inline struct point *path_point(const struct tracer *tracer, size_t index) {
    return point_at(&tracer->solver, tracer->points, index);
}

static inline struct point *spare_point(const struct tracer *tracer, enum spare which) {
    return point_at(&tracer->solver, tracer->spares, which);
}

/* Inserts a copy of a point, which must not be on the path. False if there is no memory. */
bool fgx_path_insert(struct tracer *tracer, size_t index, const struct point *point);

/* Judges a batch of the path's points from `first` on, and returns how many. */
size_t fgx_path_judge(struct tracer *tracer, size_t first, enum verdict verdicts[TEST_BATCH]);

/* Adds the line that leaves a converged point along its tangent, with its critical points and its
 * extremes of T and P. A phase boundary turns a corner wherever another phase takes over. */
enum ending fgx_trace(struct tracer *tracer, struct point *start);

#endif
