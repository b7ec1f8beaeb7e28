#include "boundary/trace.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "boundary/arc.h"
#include "boundary/corner.h"
#include "boundary/step.h"
#include "error.h"

enum { MAX_STEPS = 1000, MAX_CORNERS = 20 };

bool fgx_tracer_init(struct tracer *tracer, const fugax_fluid *fluid, size_t points) {
    *tracer = (struct tracer){.coarseness = 1};
    struct solver *solver = &tracer->solver;
    if (!fgx_solver_init(solver, fluid, points > TEST_BATCH ? points : TEST_BATCH))
        return false;
    tracer->limit = fgx_limit_create(&solver->sampler);
    tracer->spares = fgx_sampler_alloc(&solver->sampler, SPARES, solver->point_bytes);
    return tracer->limit && tracer->spares;
}

void fgx_tracer_release(struct tracer *tracer) {
    free(tracer->points);
    free(tracer->spares);
    free(tracer->limit);
    fgx_solver_release(&tracer->solver);
}

bool fgx_path_insert(struct tracer *tracer, size_t index, const struct point *point) {
    size_t bytes = tracer->solver.point_bytes;
    if (tracer->count == tracer->capacity) {
        size_t capacity = 2 * tracer->capacity + 128;
        void *points = realloc(tracer->points, capacity * bytes);
        if (!points) {
            fgx_out_of_memory(&tracer->solver.sampler.error);
            return false;
        }
        tracer->points = points;
        tracer->capacity = capacity;
    }
    memmove(path_point(tracer, index + 1), path_point(tracer, index),
            (tracer->count++ - index) * bytes);
    memcpy(path_point(tracer, index), point, bytes);
    return true;
}

/* Finds a place, as SPARE_FOUND, on the arc that ends at a point of the path. */
static bool locate(struct tracer *tracer, size_t end, size_t index, double value) {
    return fgx_arc_locate(&tracer->solver, path_point(tracer, end - 1), path_point(tracer, end),
                          index, value, spare_point(tracer, SPARE_ENDS),
                          spare_point(tracer, SPARE_FOUND));
}

/* Inserts an extreme of T or P that lies on the arc to `end`, if there is one. */
static bool insert_extreme(struct tracer *tracer, size_t end, size_t axis) {
    size_t index = tracer->solver.size + axis;
    double rate = path_point(tracer, end - 1)->X[index];
    if (!(rate * path_point(tracer, end)->X[index] < 0) || !locate(tracer, end, index, 0))
        return false;
    struct point *found = spare_point(tracer, SPARE_FOUND);
    double across = found->side * tangent_of(&tracer->solver, found)[other_axis(axis)];
    bool one_phase_beyond = (axis == LN_T ? across : -across) > -1e-8;
    if (rate > 0 && one_phase_beyond)
        found->landmark = axis == LN_T ? T_MAXIMUM : P_MAXIMUM;
    return fgx_path_insert(tracer, end, found);
}

/* Ends the line where its arc to `end` passes a limit. */
static enum ending cut(struct tracer *tracer, size_t end, size_t axis, double limit,
                       enum ending ending) {
    bool found = locate(tracer, end, axis, limit);
    tracer->count = end;
    return found && fgx_path_insert(tracer, end, spare_point(tracer, SPARE_FOUND)) ? ending
                                                                                   : STALLED;
}

/* Goes over the new arcs, from the one to `first`: adds their extremes and looks for an end. */
static enum ending settle(struct tracer *tracer, size_t first, bool is_boundary, double min_ln_T) {
    for (size_t end = first; end < tracer->count; end++) {
        for (size_t axis = LN_T; is_boundary && axis <= LN_P; axis++)
            insert_extreme(tracer, end, axis);
        const struct point *point = path_point(tracer, end);
        if (point->X[LN_P] > tracer->max_ln_P)
            return cut(tracer, end, LN_P, tracer->max_ln_P, AT_MAX_P);
        if (point->X[LN_P] < tracer->min_ln_P)
            return cut(tracer, end, LN_P, tracer->min_ln_P, AT_MIN_P);
        if (point->X[LN_T] < min_ln_T && point->X[LN_T] < path_point(tracer, end - 1)->X[LN_T]) {
            tracer->count = end + 1;
            return AT_MIN_T;
        }
        if (point->landmark == CRITICAL_POINT && !is_boundary) {
            tracer->count = end + 1;
            return AT_CRITICAL_POINT;
        }
    }
    return GOES_ON;
}

size_t fgx_path_judge(struct tracer *tracer, size_t first, enum verdict verdicts[TEST_BATCH]) {
    struct point *points[TEST_BATCH] = {NULL};
    size_t count = tracer->count - first < TEST_BATCH ? tracer->count - first : TEST_BATCH;
    for (size_t i = 0; i < count; i++)
        points[i] = path_point(tracer, first + i);
    fgx_judge(&tracer->solver, points, count, verdicts);
    for (size_t i = 0; i < count; i++)
        if (points[i]->interpolated)
            verdicts[i] = STABLE;
    return count;
}

/* Tests the points from `first` on, and returns true if that changed where the path ends. A corner
 * that cannot be found is most often that of a small loop, so the line goes on through it. */
static bool review(struct tracer *tracer, size_t first) {
    for (; first < tracer->count; first += TEST_BATCH) {
        enum verdict verdicts[TEST_BATCH];
        size_t count = fgx_path_judge(tracer, first, verdicts);
        for (size_t i = first; i < first + count; i++) {
            struct point *point = path_point(tracer, i);
            bool was_metastable = path_point(tracer, i - 1)->metastable;
            bool is_metastable =
                point->interpolated
                    ? was_metastable
                    : verdicts[i - first] != STABLE || !fgx_faces_outward(&tracer->solver, point);
            if (is_metastable && !was_metastable) {
                if (!fgx_turn_corner(tracer, i))
                    path_point(tracer, i)->metastable = true;
                return true;
            }
            point->metastable = is_metastable;
        }
    }
    return false;
}

enum ending fgx_trace(struct tracer *tracer, struct point *start) {
    const struct model *model = tracer->solver.sampler.model;
    bool is_boundary = start->beta == 0 && !fgx_is_pure(model->count, start->z);
    double min_ln_T = log(fgx_lowest_temperature(model, start->z));
    if (!fgx_path_insert(tracer, tracer->count, start))
        return STALLED;
    struct pace pace = fgx_step_begin(tracer, start);
    size_t tested = tracer->count;
    enum ending ending = GOES_ON;
    for (int steps = 0, corners = 0; ending == GOES_ON; steps++) {
        size_t first = tracer->count;
        bool stepped = steps < MAX_STEPS && fgx_step(tracer, &pace);
        ending = stepped ? settle(tracer, first, is_boundary, min_ln_T) : STALLED;
        if (!is_boundary || (ending == GOES_ON && tracer->count - tested < TEST_BATCH))
            continue;
        if (review(tracer, tested)) {
            ending = ++corners < MAX_CORNERS ? GOES_ON : STALLED;
            pace = fgx_step_begin(tracer, path_point(tracer, tracer->count - 1));
        }
        tested = tracer->count;
    }
    for (; path_point(tracer, tracer->count - 1)->metastable; tracer->count--)
        ending = STALLED;
    path_point(tracer, tracer->count - 1)->ending = ending;
    return ending;
}
