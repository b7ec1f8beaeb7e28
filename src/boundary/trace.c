#include "boundary/trace.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "boundary/arc.h"
#include "boundary/guess.h"
#include "boundary/linear.h"
#include "boundary/newton.h"
#include "boundary/step.h"
#include "error.h"

enum {
    MAX_STEPS = 1000,
    MAX_CORNERS = 20,
    CORNER_ROUNDS = 6,
    CORNER_SECTIONS = 4,
    MEETING_ROUNDS = 8
};

/* Two incipient phases that are closer than this are one, at a cusp of its line. */
static const double LEAST_CORNER = 0.03;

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

/* The first point from `first` on at which the feed is not stable, or the path's count. */
static size_t first_unstable(struct tracer *tracer, size_t first) {
    for (; first < tracer->count; first += TEST_BATCH) {
        enum verdict verdicts[TEST_BATCH];
        size_t count = fgx_path_judge(tracer, first, verdicts);
        for (size_t i = 0; i < count; i++)
            if (verdicts[i] != STABLE)
                return first + i;
    }
    return tracer->count;
}

/* Shortens the path's last arc, which leads from a stable point to an unstable one, until it hardly
 * passes the place where another phase appears. */
static bool narrow_corner(struct tracer *tracer) {
    struct solver *solver = &tracer->solver;
    struct point *found = spare_point(tracer, SPARE_FOUND);
    struct point *a = spare_point(tracer, SPARE_BEFORE);
    struct point *b = spare_point(tracer, SPARE_NOW);
    size_t last = tracer->count - 1;
    fgx_point_copy(solver, a, path_point(tracer, last - 1));
    fgx_point_copy(solver, b, path_point(tracer, last));
    double stable = 0;
    double width = 1;
    for (int round = 0; round < CORNER_ROUNDS; round++) {
        width /= CORNER_SECTIONS;
        for (size_t k = 1; k < CORNER_SECTIONS; k++)
            if (!fgx_arc_point(solver, a, b, stable + (double)k * width, found) ||
                !fgx_path_insert(tracer, tracer->count - 1, found))
                return false;
        size_t unstable = first_unstable(tracer, last);
        if (unstable == tracer->count)
            return false;
        stable += (double)(unstable - last) * width;
        memmove(path_point(tracer, last), path_point(tracer, unstable), solver->point_bytes);
        tracer->count = last + 1;
    }
    return true;
}

/* Solves SPARE_NEXT: the boundary of the phase that makes the feed split at `old`. */
static bool find_other_boundary(struct tracer *tracer, struct point *old) {
    struct solver *solver = &tracer->solver;
    struct point *other = spare_point(tracer, SPARE_NEXT);
    struct point *guess = spare_point(tracer, SPARE_FOUND);
    enum verdict verdict = UNDECIDED;
    fgx_judge(solver, &old, 1, &verdict);
    if (verdict != SPLITS)
        return false;
    *guess = (struct point){.z = old->z, .side = old->side};
    memcpy(guess->X, old->X, solver->size * sizeof(double));
    fgx_guess_take_trial(solver, guess, 0);
    fgx_guess_from_trials(solver, &guess, 1);
    memcpy(tangent_of(solver, guess), guess->X, solver->size * sizeof(double));
    const size_t choices[] = {LN_P, LN_T, fgx_steepest(solver, guess, GAP)};
    for (size_t i = 0; i < sizeof choices / sizeof *choices; i++) {
        fgx_point_copy(solver, other, guess);
        if (fgx_converge_one(solver, other, choices[i], 20) &&
            hypot(other->X[LN_T] - old->X[LN_T], other->X[LN_P] - old->X[LN_P]) < 0.05 &&
            fgx_distance(solver, other, old) > LEAST_CORNER)
            return true;
    }
    return false;
}

/* Slides the path's last point and SPARE_NEXT, each along its own line, to where the lines meet. */
static void meet(struct tracer *tracer) {
    struct solver *solver = &tracer->solver;
    struct point *lines[2] = {path_point(tracer, tracer->count - 1),
                              spare_point(tracer, SPARE_NEXT)};
    struct point *moved = spare_point(tracer, SPARE_FOUND);
    for (int round = 0; round < MEETING_ROUNDS; round++) {
        const double *t[2] = {tangent_of(solver, lines[0]), tangent_of(solver, lines[1])};
        double apart_T = lines[1]->X[LN_T] - lines[0]->X[LN_T];
        double apart_P = lines[1]->X[LN_P] - lines[0]->X[LN_P];
        double cross = t[0][LN_T] * t[1][LN_P] - t[0][LN_P] * t[1][LN_T];
        const double lengths[2] = {(apart_T * t[1][LN_P] - apart_P * t[1][LN_T]) / cross,
                                   (apart_T * t[0][LN_P] - apart_P * t[0][LN_T]) / cross};
        if (fmax(fabs(lengths[0]), fabs(lengths[1])) < 1e-10)
            return;
        for (size_t k = 0; k < 2; k++) {
            fgx_point_copy(solver, moved, lines[k]);
            for (size_t i = 0; i < solver->size; i++)
                moved->X[i] += lengths[k] * t[k][i];
            if (!(fabs(lengths[k]) < 0.5) ||
                !fgx_arc_correct(solver, moved, fgx_steepest(solver, moved, 0), lines[k]))
                return;
            fgx_point_copy(solver, lines[k], moved);
        }
    }
}

/* Drops the points before the last that its sliding back has left beyond it. */
static void drop_passed_points(struct tracer *tracer) {
    size_t size = tracer->solver.size;
    for (;; tracer->count--) {
        const struct point *last = path_point(tracer, tracer->count - 1);
        struct point *before = path_point(tracer, tracer->count - 2);
        const double *tangent = last->X + size;
        if (!before->joined || fgx_dot(size, tangent, last->X) > fgx_dot(size, tangent, before->X))
            return;
        fgx_point_copy(&tracer->solver, before, last);
    }
}

/* Ends the path at the three-phase point before an unstable point, and adds the same place as the
 * first point of the other phase's boundary. On failure, the path ends with the unstable point. */
static bool turn_corner(struct tracer *tracer, size_t unstable) {
    const struct solver *solver = &tracer->solver;
    struct point *kept = spare_point(tracer, SPARE_ENDS);
    fgx_point_copy(solver, kept, path_point(tracer, unstable));
    tracer->count = unstable + 1;
    if (!narrow_corner(tracer) || !find_other_boundary(tracer, path_point(tracer, unstable))) {
        tracer->count = unstable + 1;
        fgx_point_copy(solver, path_point(tracer, unstable), kept);
        return false;
    }
    meet(tracer);
    path_point(tracer, unstable)->landmark = PLAIN;
    drop_passed_points(tracer);
    struct point *other = spare_point(tracer, SPARE_NEXT);
    if (!fgx_faces_outward(solver, other))
        fgx_reverse_tangent(solver, other);
    return fgx_path_insert(tracer, tracer->count, other);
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
            bool is_metastable = point->interpolated ? was_metastable
                                                     : verdicts[i - first] != STABLE ||
                                                           !fgx_faces_outward(&tracer->solver, point);
            if (is_metastable && !was_metastable) {
                if (!turn_corner(tracer, i))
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
