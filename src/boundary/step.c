#include "boundary/step.h"

#include <math.h>

#include "boundary/arc.h"
#include "boundary/linear.h"

/* A line leaps over a critical point from about this separation, where the errors of interpolating
 * across the gap and of round-off at its ends are both near 1e-10. */
static const double LEAP_SEPARATION = 0.015;

static const double SHORTEST_STEP = 1e-7;

/* In a plot a change of ln T looks about this much larger than one of ln P. */
static const double T_WEIGHT = 4;

/* An inner product of GAP and ln K_i in which trace components count little. */
static double order_product(const struct solver *solver, const double *z, const double *a,
                            const double *b) {
    double sum = a[GAP] * b[GAP];
    for (size_t i = LN_K; i < solver->size; i++)
        sum += z[i - LN_K] * a[i] * b[i];
    return sum;
}

static double longest_step(const struct tracer *tracer, const double *tangent) {
    double rate = fmax(fabs(tangent[LN_T]) / 0.03, fabs(tangent[LN_P]) / 0.25);
    rate = fmax(rate, fmax(fabs(tangent[LN_FREE]), fabs(tangent[LN_FREE] + tangent[GAP])) / 0.3);
    return tracer->coarseness / fmax(rate, 0.02);
}

/* How far ahead the phases would become one at the present rate, or infinity. */
static double distance_to_critical(const struct solver *solver, struct point *now) {
    double closing = -order_product(solver, now->z, now->X, tangent_of(solver, now));
    return closing > 0 ? order_product(solver, now->z, now->X, now->X) / closing : INFINITY;
}

static void predict(const struct tracer *tracer, const struct pace *pace, double length,
                    struct point *next) {
    const struct solver *solver = &tracer->solver;
    const struct point *before = spare_point(tracer, SPARE_BEFORE);
    struct point *now = spare_point(tracer, SPARE_NOW);
    if (pace->has_before) {
        fgx_arc_estimate(solver, before, now, 1 + length / fgx_distance(solver, before, now), next);
        return;
    }
    *next = (struct point){.z = now->z, .beta = now->beta, .joined = true, .side = now->side};
    for (size_t i = 0; i < solver->size; i++)
        next->X[i] = now->X[i] + length * tangent_of(solver, now)[i];
}

static bool passes_critical(const struct solver *solver, const struct point *a,
                            const struct point *b) {
    return order_product(solver, a->z, a->X, b->X) < 0;
}

/* Solves SPARE_NEXT. Returns how far it lies from its prediction, or infinity to reject it. */
static double attempt(struct tracer *tracer, const struct pace *pace, double length) {
    struct solver *solver = &tracer->solver;
    struct point *now = spare_point(tracer, SPARE_NOW);
    struct point *next = spare_point(tracer, SPARE_NEXT);
    struct point *predicted = spare_point(tracer, SPARE_FOUND);
    predict(tracer, pace, length, predicted);
    fgx_point_copy(solver, next, predicted);
    size_t fixed = fgx_steepest(solver, now, 0);
    if (!fgx_arc_correct(solver, next, fixed, now))
        return INFINITY;
    double miss = fgx_distance(solver, predicted, next);
    double turn = fgx_dot(solver->size, tangent_of(solver, now), tangent_of(solver, next));
    bool leaps_too_far = passes_critical(solver, now, next) &&
                         fmax(now->separation, next->separation) > 2.5 * LEAP_SEPARATION;
    return miss < 0.2 * length && turn > 0.9 && !leaps_too_far ? miss : INFINITY;
}

/* The factor on the next step that keeps predictions good and the line smooth in a plot. */
static double growth(const struct tracer *tracer, double miss) {
    const struct point *now = spare_point(tracer, SPARE_NOW);
    const struct point *next = spare_point(tracer, SPARE_NEXT);
    const double *tangent = now->X + tracer->solver.size;
    double along_T = T_WEIGHT * tangent[LN_T];
    double aside = (next->X[LN_P] - now->X[LN_P]) * along_T -
                   T_WEIGHT * (next->X[LN_T] - now->X[LN_T]) * tangent[LN_P];
    double bend = fabs(aside) / sqrt(along_T * along_T + tangent[LN_P] * tangent[LN_P]);
    double factor = tracer->coarseness * fmin(sqrt(sqrt(3e-3 / miss)), sqrt(3e-3 / bend));
    return fmax(0.5, fmin(factor, 2.5));
}

/* Moves an interpolated critical point to where the criticality conditions hold. */
static void make_exact(struct limit *limit, struct point *point) {
    if (!fgx_limit_set_feed(limit, point->z))
        return;
    double packing = log(limit->covolume) - point->X[LN_FREE];
    struct limit_point exact;
    for (int power = -5; power < -2; power++) {
        double reach = pow(10, power);
        fgx_limit_start(limit, packing - reach, exp(point->X[LN_T]));
        if (fgx_limit_advance(limit, 2 * reach) && fgx_limit_critical(limit, &exact)) {
            point->X[LN_T] = log(exact.T);
            point->X[LN_P] = log(exact.P);
            point->X[LN_FREE] += packing - exact.packing;
            return;
        }
    }
}

static bool append_critical_point(struct tracer *tracer) {
    const struct solver *solver = &tracer->solver;
    const struct point *now = spare_point(tracer, SPARE_NOW);
    const struct point *next = spare_point(tracer, SPARE_NEXT);
    struct point *critical = spare_point(tracer, SPARE_FOUND);
    double fraction = fgx_arc_fraction(solver, now, next, fgx_steepest(solver, now, GAP), 0);
    fgx_arc_estimate(solver, now, next, fraction, critical);
    for (size_t i = GAP; i < solver->size; i++)
        critical->X[i] = 0;
    make_exact(tracer->limit, critical);
    critical->landmark = CRITICAL_POINT;
    critical->interpolated = true;
    return fgx_path_insert(tracer, tracer->count, critical);
}

struct pace fgx_step_begin(struct tracer *tracer, const struct point *start) {
    fgx_point_copy(&tracer->solver, spare_point(tracer, SPARE_NOW), start);
    return (struct pace){.length = 0.5 * longest_step(tracer, start->X + tracer->solver.size)};
}

/* Solves SPARE_NEXT beyond a critical point that lies close ahead. Longer leaps land further from
 * it, where round-off is less, and clear a second one that follows at once. */
static bool leap(struct tracer *tracer, struct pace *pace, double distance) {
    static const double multiples[] = {2, 3, 5, 9};
    double separation = spare_point(tracer, SPARE_NOW)->separation;
    if (separation > 1.5 * LEAP_SEPARATION ||
        distance > (separation < LEAP_SEPARATION ? 3 : 0.5) * pace->length)
        return false;
    for (size_t k = 0; k < sizeof multiples / sizeof *multiples; k++)
        if (isfinite(attempt(tracer, pace, multiples[k] * distance)))
            return true;
    return false;
}

/* Solves SPARE_NEXT by an ordinary step, which stops short of a critical point. */
static bool walk(struct tracer *tracer, struct pace *pace, double distance) {
    double separation = spare_point(tracer, SPARE_NOW)->separation;
    double left =
        separation > 1.5 * LEAP_SEPARATION ? fmax(LEAP_SEPARATION / separation, 0.2) : 0.5;
    double length = fmin(pace->length, distance * (1 - left));
    while (length > SHORTEST_STEP) {
        double miss = attempt(tracer, pace, length);
        if (isfinite(miss)) {
            double factor = growth(tracer, miss);
            pace->length = factor > 1 ? fmax(factor * length, fmin(pace->length, 4 * length))
                                      : factor * length;
            return true;
        }
        pace->length = length /= 2;
    }
    return false;
}

bool fgx_step(struct tracer *tracer, struct pace *pace) {
    const struct solver *solver = &tracer->solver;
    struct point *now = spare_point(tracer, SPARE_NOW);
    struct point *next = spare_point(tracer, SPARE_NEXT);
    double distance = distance_to_critical(solver, now);
    pace->length = fmin(pace->length, longest_step(tracer, tangent_of(solver, now)));
    if (!leap(tracer, pace, distance) && !walk(tracer, pace, distance))
        return false;
    if (passes_critical(solver, now, next) && !append_critical_point(tracer))
        return false;
    fgx_point_copy(solver, spare_point(tracer, SPARE_BEFORE), now);
    fgx_point_copy(solver, now, next);
    pace->has_before = true;
    return fgx_path_insert(tracer, tracer->count, now);
}
