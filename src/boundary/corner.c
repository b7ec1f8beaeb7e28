#include "boundary/corner.h"

#include <math.h>
#include <string.h>

#include "boundary/arc.h"
#include "boundary/linear.h"
#include "boundary/newton.h"

enum { CORNER_ROUNDS = 6, CORNER_SECTIONS = 4, MEETING_ROUNDS = 12, MAX_NEWTON_STEPS = 20 };

/* Two incipient phases that are closer than this are one, at a cusp of its line. */
static const double LEAST_CORNER = 0.03;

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

/* Slides two points, each along its own line, to where the lines cross in T and P. */
static bool meet(struct tracer *tracer, struct point *const lines[2]) {
    struct solver *solver = &tracer->solver;
    struct point *before = spare_point(tracer, SPARE_BEFORE);
    for (int round = 0; round < MEETING_ROUNDS; round++) {
        const double *t[2] = {tangent_of(solver, lines[0]), tangent_of(solver, lines[1])};
        double apart_T = lines[1]->X[LN_T] - lines[0]->X[LN_T];
        double apart_P = lines[1]->X[LN_P] - lines[0]->X[LN_P];
        if (hypot(apart_T, apart_P) < (round < MEETING_ROUNDS / 2 ? 1e-11 : 1e-7))
            return true;
        double cross = t[0][LN_T] * t[1][LN_P] - t[0][LN_P] * t[1][LN_T];
        const double lengths[2] = {(apart_T * t[1][LN_P] - apart_P * t[1][LN_T]) / cross,
                                   (apart_T * t[0][LN_P] - apart_P * t[0][LN_T]) / cross};
        for (size_t k = 0; k < 2; k++) {
            fgx_point_copy(solver, before, lines[k]);
            for (size_t i = 0; i < solver->size; i++)
                lines[k]->X[i] += fmax(-0.3, fmin(lengths[k], 0.3)) * t[k][i];
            if (!fgx_arc_correct(solver, lines[k], fgx_steepest(solver, before, 0), before))
                return false;
        }
    }
    return false;
}

/* From a guess at the other phase near `old`, solves the corner: as SPARE_NOW on the old line and
 * as SPARE_NEXT on the other. */
static bool solve_corner(struct tracer *tracer, struct point *guess, const struct point *old) {
    struct solver *solver = &tracer->solver;
    struct point *const lines[] = {spare_point(tracer, SPARE_NOW), spare_point(tracer, SPARE_NEXT)};
    /* Near a critical point the other line leads straight away from the trivial solution. */
    memcpy(tangent_of(solver, guess), guess->X, solver->size * sizeof(double));
    const size_t choices[] = {LN_P, LN_T, fgx_steepest(solver, guess, GAP)};
    for (size_t i = 0; i < sizeof choices / sizeof *choices; i++) {
        fgx_point_copy(solver, lines[0], old);
        fgx_point_copy(solver, lines[1], guess);
        if (fgx_converge_one(solver, lines[1], choices[i], MAX_NEWTON_STEPS) &&
            meet(tracer, lines) && fabs(lines[0]->X[LN_T] - old->X[LN_T]) < 0.05 &&
            fabs(lines[0]->X[LN_FREE] - lines[1]->X[LN_FREE]) < 1e-3 &&
            fgx_distance(solver, lines[0], lines[1]) > LEAST_CORNER)
            return true;
    }
    return false;
}

static struct point *new_guess(const struct tracer *tracer, const struct point *old) {
    struct point *guess = spare_point(tracer, SPARE_FOUND);
    *guess = (struct point){.z = old->z, .side = old->side, .fixed = LN_T};
    for (size_t i = 0; i < tracer->solver.size; i++)
        guess->X[i] = i <= LN_P ? old->X[i] : 0;
    return guess;
}

/* The other phase is the one into which the feed splits at `old`. But a nearly pure feed may
 * already have crossed its narrow band of two phases, from vapour to liquid or back. */
static bool find_corner(struct tracer *tracer, struct point *old) {
    struct solver *solver = &tracer->solver;
    enum verdict verdict = UNDECIDED;
    fgx_judge(solver, &old, 1, &verdict);
    if (verdict == SPLITS) {
        struct point *guess = new_guess(tracer, old);
        fgx_guess_take_trial(solver, guess, 0);
        fgx_guess_from_trials(solver, &guess, 1);
        if (solve_corner(tracer, guess, old))
            return true;
    }
    struct point *guess = new_guess(tracer, old);
    bool is_gas = fgx_packing(solver->sampler.model, old->z, old->X[LN_FREE]) < CRITICAL_PACKING;
    fgx_guess_substitute(solver, &guess, 1, is_gas);
    return solve_corner(tracer, guess, old);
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

bool fgx_turn_corner(struct tracer *tracer, size_t unstable) {
    const struct solver *solver = &tracer->solver;
    struct point *kept = spare_point(tracer, SPARE_ENDS);
    fgx_point_copy(solver, kept, path_point(tracer, unstable));
    tracer->count = unstable + 1;
    bool found = narrow_corner(tracer) && find_corner(tracer, path_point(tracer, unstable));
    tracer->count = unstable + 1;
    fgx_point_copy(solver, path_point(tracer, unstable),
                   found ? spare_point(tracer, SPARE_NOW) : kept);
    if (!found)
        return false;
    path_point(tracer, unstable)->landmark = PLAIN;
    drop_passed_points(tracer);
    struct point *other = spare_point(tracer, SPARE_NEXT);
    if (!fgx_faces_outward(solver, other))
        fgx_reverse_tangent(solver, other);
    return fgx_path_insert(tracer, tracer->count, other);
}
