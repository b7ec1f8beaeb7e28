#include "boundary/outline.h"

#include <math.h>
#include <string.h>

#include "boundary/arc.h"
#include "boundary/guess.h"
#include "boundary/linear.h"
#include "boundary/newton.h"
#include "boundary/search.h"

enum { EDGE_PROBES = 24, SUBSTITUTIONS = 4, CONFIRMING_STEPS = 8 };

static struct point *new_start(const struct tracer *tracer, const double *z, double ln_P) {
    struct point *start = spare_point(tracer, SPARE_START);
    *start = (struct point){.z = z, .fixed = LN_P, .progress = FAILED};
    start->X[LN_P] = ln_P;
    return start;
}

/* The saturation point of highest (1) or lowest (-1) temperature at a pressure, or NULL. */
static struct point *find_start(struct tracer *tracer, const double *z, double ln_P,
                                double outward) {
    struct search search = {.point = new_start(tracer, z, ln_P), .outward = outward};
    fgx_search(&tracer->solver, &search, 1);
    search.point->side = outward;
    return search.found ? search.point : NULL;
}

/* Whether a line ends for this reason between two values of ln T. */
static bool ends_between(const struct tracer *tracer, enum ending ending, double low, double high) {
    for (size_t i = 0; i < tracer->count; i++) {
        const struct point *point = path_point(tracer, i);
        if (point->ending == ending && point->X[LN_T] >= low && point->X[LN_T] <= high)
            return true;
    }
    return false;
}

/* Moves a dew point at low pressure up its line to the lowest pressure asked for. */
static enum ending climb(struct tracer *tracer, struct point *start) {
    double min_ln_P = tracer->min_ln_P;
    double max_ln_P = tracer->max_ln_P;
    tracer->min_ln_P = start->X[LN_P];
    tracer->max_ln_P = min_ln_P;
    enum ending ending = fgx_trace(tracer, start);
    if (ending == AT_MAX_P) {
        fgx_point_copy(&tracer->solver, start, path_point(tracer, tracer->count - 1));
        start->ending = GOES_ON;
        start->joined = false;
    }
    tracer->min_ln_P = min_ln_P;
    tracer->max_ln_P = max_ln_P;
    tracer->count = 0;
    return ending;
}

/* A one-phase region may be open at the highest pressure only, with two liquids on either side. */
static void trace_from_above(struct tracer *tracer, const double *z) {
    struct solver *solver = &tracer->solver;
    struct sampler *sampler = &solver->sampler;
    double low = log(4 * fgx_lowest_temperature(sampler->model, z));
    double high = -INFINITY;
    for (size_t i = 0; i < tracer->count; i++)
        high = fmax(high, path_point(tracer, i)->X[LN_T]);
    double spacing = (high - low) / (EDGE_PROBES - 1);
    bool splits[EDGE_PROBES];
    for (size_t first = 0; first < EDGE_PROBES; first += FUGAX_BLOCK) {
        for (size_t cell = 0; cell < FUGAX_BLOCK; cell++) {
            sampler->T[cell] = exp(low + (double)(first + cell) * spacing);
            sampler->P[cell] = exp(tracer->max_ln_P);
            sample_set_amounts(sampler, cell, z);
        }
        fgx_sample_stability(sampler, FUGAX_BLOCK);
        for (size_t cell = 0; cell < FUGAX_BLOCK; cell++)
            splits[first + cell] = !sample_is_usable(sampler, cell) || sampler->tpd[cell] < 0;
    }
    for (size_t k = EDGE_PROBES - 1; spacing > 0 && k > 0; k--) {
        double hot = low + (double)k * spacing;
        double cold = hot - spacing;
        if (splits[k] == splits[k - 1] || ends_between(tracer, AT_MAX_P, cold - 1e-6, hot + 1e-6))
            continue;
        struct point *start = new_start(tracer, z, tracer->max_ln_P);
        if (fgx_search_between(solver, start, splits[k] ? hot : cold, splits[k] ? cold : hot)) {
            start->side = splits[k] ? 1 : -1;
            fgx_reverse_tangent(solver, start);
            fgx_trace(tracer, start);
        }
    }
}

/* The first line, of `count` points, is not needed if another one came back along it. */
static void drop_retraced_line(struct tracer *tracer, size_t count) {
    if (count == 0)
        return;
    double ln_T = path_point(tracer, 0)->X[LN_T];
    if (ends_between(tracer, AT_MIN_P, ln_T - 1e-8, ln_T + 1e-8)) {
        tracer->count -= count;
        memmove(tracer->points, path_point(tracer, count),
                tracer->count * tracer->solver.point_bytes);
    }
}

bool fgx_outline(struct tracer *tracer, const double *z) {
    tracer->count = 0;
    struct point *start = find_start(tracer, z, fmin(tracer->min_ln_P, log(LOW_PRESSURE)), 1);
    if (!start)
        return false;
    memcpy(tracer->dew_start, start->X, sizeof tracer->dew_start);
    if (start->X[LN_P] < tracer->min_ln_P) {
        enum ending ending = climb(tracer, start);
        if (ending != AT_MAX_P)
            return ending != STALLED;
    }
    enum ending ending = fgx_trace(tracer, start);
    if (ending != AT_MIN_P && !fgx_is_pure(tracer->solver.sampler.components, z)) {
        size_t first_count = tracer->count;
        start = find_start(tracer, z, tracer->min_ln_P, -1);
        if (start)
            fgx_trace(tracer, start);
        trace_from_above(tracer, z);
        drop_retraced_line(tracer, first_count);
    }
    return !ends_between(tracer, STALLED, -INFINITY, INFINITY);
}

/* The liquid at the lowest pressure may be too cold to exist as one phase, so higher ones follow.
 */
bool fgx_quality_line(struct tracer *tracer, const double *z, double vapor_fraction) {
    struct solver *solver = &tracer->solver;
    double ln_P = tracer->min_ln_P;
    tracer->count = 0;
    for (int tries = 0; tries < 8 && ln_P < tracer->max_ln_P; tries++) {
        struct point *start = new_start(tracer, z, ln_P);
        start->beta = vapor_fraction;
        fgx_guess_wilson(solver, start, false);
        for (int round = 0; round < SUBSTITUTIONS; round++)
            fgx_guess_substitute(solver, &start, 1, false);
        if (start->progress == RUNNING && fgx_converge_one(solver, start, LN_P, 40) &&
            fgx_point_kind(solver, start, solver_vector(solver, 1)) == FUGAX_KIND_BUBBLE) {
            tracer->count = 0;
            if (fgx_trace(tracer, start) != STALLED)
                break;
        }
        ln_P += 0.7;
    }
    return tracer->count > 0;
}

/* An interpolated point may be too near a critical point for Newton's steps to settle. So the
 * iterate of least residual is taken, among those that stay clear of the trivial solution. */
static bool confirm(struct tracer *tracer, struct point *point, size_t axis) {
    struct solver *solver = &tracer->solver;
    struct point *iterate = spare_point(tracer, SPARE_NEXT);
    fgx_measure(solver, point);
    fgx_point_copy(solver, iterate, point);
    size_t orders = solver->size - GAP;
    for (int count = 0; count < CONFIRMING_STEPS && point->residual > 1e-10; count++) {
        iterate->fixed = axis;
        iterate->progress = RUNNING;
        fgx_converge(solver, &iterate, 1, &(struct patience){.iterations = 1});
        fgx_measure(solver, iterate);
        const double *order = point->X + GAP;
        double scale = fgx_dot(orders, iterate->X + GAP, order) / fgx_dot(orders, order, order);
        if (iterate->residual < point->residual && fabs(scale - 1) < 0.3)
            fgx_point_copy(solver, point, iterate);
    }
    return point->residual < 5e-9;
}

fugax_status fgx_outline_crossing(struct tracer *tracer, size_t axis, double value, double outward,
                                  struct point *point) {
    struct solver *solver = &tracer->solver;
    struct point *found = spare_point(tracer, SPARE_FOUND);
    size_t free = other_axis(axis);
    fugax_status status = FUGAX_STATUS_NONE;
    for (size_t end = 1; end < tracer->count; end++) {
        const struct point *a = path_point(tracer, end - 1);
        const struct point *b = path_point(tracer, end);
        double rise = b->X[axis] - a->X[axis];
        /* Round-off is allowed for, since a user may well ask at the cricondentherm itself. */
        if (!b->joined || fabs(value - (a->X[axis] + rise / 2)) > fabs(rise) / 2 + 1e-14)
            continue;
        double one_phase_side = b->side * (axis == LN_P ? rise : -rise);
        if (one_phase_side * outward <= 0 && !fgx_is_pure(solver->sampler.components, b->z))
            continue;
        if (!fgx_arc_locate(solver, a, b, axis, value, spare_point(tracer, SPARE_ENDS), found) ||
            !confirm(tracer, found, axis)) {
            fgx_arc_estimate(solver, a, b, fgx_arc_fraction(solver, a, b, axis, value), found);
            found->X[axis] = value;
        }
        if (!confirm(tracer, found, axis))
            return FUGAX_STATUS_NOT_CONVERGED;
        if (status == FUGAX_STATUS_NONE || outward * (found->X[free] - point->X[free]) > 0)
            fgx_point_copy(solver, point, found);
        status = FUGAX_STATUS_OK;
    }
    return status;
}
