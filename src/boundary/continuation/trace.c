#include "boundary/continuation/trace.h"

#include <math.h>

#include "boundary/continuation/hermite.h"
#include "boundary/continuation/step.h"
#include "boundary/continuation/three_phase.h"

enum { MAX_STEPS = 1000, MAX_THREE_PHASE_POINTS = 20 };

/* At a cusp the tangent has no part in T or P, to within this. */
static const double FLAT_TANGENT = 1e-8;

/* Finds a place, as SPARE_FOUND, on the segment that ends at a point of the path. */
static bool locate(struct path *path, size_t end, size_t index, double value) {
    return fgx_segment_locate(&path->solver, path_point(path, end - 1), path_point(path, end),
                              index, value, spare_point(path, SPARE_ENDS),
                              spare_point(path, SPARE_FOUND));
}

/* Inserts an extreme of T or P that lies on the segment to `end`, if there is one. */
static bool insert_extreme(struct path *path, size_t end, size_t axis) {
    size_t index = path->solver.size + axis;
    double rate = path_point(path, end - 1)->X[index];
    if (!(rate * path_point(path, end)->X[index] < 0) || !locate(path, end, index, 0))
        return false;
    struct point *found = spare_point(path, SPARE_FOUND);
    double across = found->side * tangent_of(&path->solver, found)[other_axis(axis)];
    bool one_phase_beyond = (axis == LN_T ? across : -across) > -FLAT_TANGENT;
    if (rate > 0 && one_phase_beyond)
        found->landmark = axis == LN_T ? T_MAXIMUM : P_MAXIMUM;
    return fgx_path_insert(path, end, found);
}

/* Ends the line where its segment to `end` passes a limit. */
static enum ending cut(struct path *path, size_t end, size_t axis, double limit,
                       enum ending ending) {
    bool found = locate(path, end, axis, limit);
    path->count = end;
    return found && fgx_path_insert(path, end, spare_point(path, SPARE_FOUND)) ? ending : STALLED;
}

/* Goes over the new segments, from the one to `first`: adds their extremes and looks for an end. */
static enum ending mark_and_cut(struct path *path, size_t first, bool is_boundary,
                                double min_ln_T) {
    for (size_t end = first; end < path->count; end++) {
        for (size_t axis = LN_T; is_boundary && axis <= LN_P; axis++)
            insert_extreme(path, end, axis);
        const struct point *point = path_point(path, end);
        if (point->X[LN_P] > path->max_ln_P)
            return cut(path, end, LN_P, path->max_ln_P, AT_MAX_P);
        if (point->X[LN_P] < path->min_ln_P)
            return cut(path, end, LN_P, path->min_ln_P, AT_MIN_P);
        if (point->X[LN_T] < min_ln_T && point->X[LN_T] < path_point(path, end - 1)->X[LN_T]) {
            path->count = end + 1;
            return AT_MIN_T;
        }
        if (point->landmark == CRITICAL_POINT && !is_boundary) {
            path->count = end + 1;
            return AT_CRITICAL_POINT;
        }
    }
    return GOES_ON;
}

/* Tests the points from `first` on, and returns true if that changed where the path ends. A
 * three-phase point that cannot be found is most often that of a small loop, so the line goes on
 * through it. */
static bool leave_metastable(struct path *path, size_t first) {
    for (; first < path->count; first += TEST_BATCH) {
        enum verdict verdicts[TEST_BATCH];
        size_t count = fgx_path_test_stability(path, first, verdicts);
        for (size_t i = first; i < first + count; i++) {
            struct point *point = path_point(path, i);
            bool was_metastable = path_point(path, i - 1)->metastable;
            bool is_metastable = point->interpolated ? was_metastable
                                                     : verdicts[i - first] != STABLE ||
                                                           !fgx_faces_outward(&path->solver, point);
            if (is_metastable && !was_metastable) {
                if (!fgx_pass_three_phase_point(path, i))
                    path_point(path, i)->metastable = true;
                return true;
            }
            point->metastable = is_metastable;
        }
    }
    return false;
}

enum ending fgx_trace(struct path *path, struct point *start) {
    const struct model *model = path->solver.sampler.model;
    bool is_boundary = start->beta == 0 && !fgx_is_pure(model->count, start->z);
    double min_ln_T = log(fgx_lowest_temperature(model, start->z));
    if (!fgx_path_insert(path, path->count, start))
        return STALLED;
    struct step_control control = fgx_step_begin(path, start);
    size_t tested = path->count;
    enum ending ending = GOES_ON;
    for (int steps = 0, three_phase_points = 0; ending == GOES_ON; steps++) {
        size_t first = path->count;
        bool stepped = steps < MAX_STEPS && fgx_step(path, &control);
        ending = stepped ? mark_and_cut(path, first, is_boundary, min_ln_T) : STALLED;
        if (!is_boundary || (ending == GOES_ON && path->count - tested < TEST_BATCH))
            continue;
        if (leave_metastable(path, tested)) {
            ending = ++three_phase_points < MAX_THREE_PHASE_POINTS ? GOES_ON : STALLED;
            control = fgx_step_begin(path, path_point(path, path->count - 1));
        }
        tested = path->count;
    }
    for (; path_point(path, path->count - 1)->metastable; path->count--)
        ending = STALLED;
    path_point(path, path->count - 1)->ending = ending;
    return ending;
}
