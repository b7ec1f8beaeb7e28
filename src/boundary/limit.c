#include "boundary/limit.h"

#include <math.h>
#include <string.h>

#include "boundary/linear.h"

enum { MAX_TEMPERATURE_STEPS = 60, MAX_LOCATE_STEPS = 60, STENCIL = 4 };

static const double DENSEST_PACKING = 4.6; /* a volume of 1.01 covolumes */
static const double SHORTEST_STEP = 2e-3;
static const double CRUSHING_PRESSURE = 1e14; /* Pa: leaves a free volume of RT/P */
static const double WARMER = 1 + 1e-7;        /* for a difference quotient in T */

struct limit *fgx_limit_create(struct sampler *sampler) {
    size_t count = sampler->components;
    size_t pairs = fugax_packed2(count, 0);
    struct limit *limit =
        fgx_sampler_alloc(sampler, 1, sizeof *limit + (3 * count + 2 * pairs) * sizeof(double));
    if (limit) {
        limit->sampler = sampler;
        limit->root_z = (double *)(limit + 1);
        limit->direction = limit->root_z + count;
        limit->Q = limit->direction + count;
        limit->scratch = limit->Q + pairs;
    }
    return limit;
}

double fgx_lowest_temperature(const struct model *model, const double *z) {
    double lowest = INFINITY;
    for (size_t i = 0; i < model->count; i++)
        if (z[i] > 0)
            lowest = fmin(lowest, model->Tc[i]);
    return 0.1 * lowest;
}

/* The covolume is sampled because Bowers-Helgeson's is not linear in the amounts. */
bool fgx_limit_set_feed(struct limit *limit, const double *z) {
    struct sampler *sampler = limit->sampler;
    const struct model *model = sampler->model;
    double hottest = 0;
    for (size_t i = 0; i < model->count; i++) {
        limit->root_z[i] = sqrt(z[i]);
        hottest = z[i] > 0 ? fmax(hottest, model->Tc[i]) : hottest;
    }
    limit->z = z;
    limit->lowest_T = fgx_lowest_temperature(model, z);
    limit->highest_T = 4 * hottest;
    sampler->T[0] = hottest;
    sampler->P[0] = CRUSHING_PRESSURE;
    sample_set_amounts(sampler, 0, z);
    fgx_sample_root(sampler, 1, FUGAX_PHASE_LIQUID);
    limit->least_volume = sampler->V[0] - FUGAX_GAS_CONSTANT * hottest / CRUSHING_PRESSURE;
    limit->covolume = limit->least_volume + fgx_dot(model->count, z, model->shift);
    return sample_is_usable(sampler, 0);
}

/* Ar_nn/RT of a sampled cell, applied twice to the direction. */
static double curvature(const struct limit *limit, size_t cell) {
    const struct sampler *sampler = limit->sampler;
    const double *Ar_nn = sample_hessian(sampler, cell);
    const double *u = limit->direction;
    double sum = 0;
    for (size_t i = 0; i < sampler->components; i++) {
        double row = 0;
        for (size_t j = 0; j < i; j++)
            row += Ar_nn[fugax_packed2(i, j) * FUGAX_BLOCK] * u[j];
        sum += u[i] * (2 * row + Ar_nn[fugax_packed2(i, i) * FUGAX_BLOCK] * u[i]);
    }
    return sum / (FUGAX_GAS_CONSTANT * sampler->T[cell]);
}

/* The least eigenvalue at the point's V and T, or NaN, and its derivative by ln T. */
static double eigenvalue(struct limit *limit, struct limit_point *point, double *slope) {
    struct sampler *sampler = limit->sampler;
    size_t count = sampler->components;
    for (size_t cell = 0; cell < 2; cell++) {
        sampler->T[cell] = cell ? point->T * WARMER : point->T;
        sampler->V[cell] = point->V;
        sample_set_amounts(sampler, cell, limit->z);
    }
    fgx_sample_hessian(sampler, 2);
    if (!sample_is_usable(sampler, 0))
        return NAN;
    point->P = sampler->P[0];
    point->status = sampler->status[0];
    const double *Ar_nn = sample_hessian(sampler, 0);
    for (size_t i = 0, k = 0; i < count; i++) {
        double scale = limit->root_z[i] / (FUGAX_GAS_CONSTANT * point->T);
        for (size_t j = 0; j <= i; j++, k++)
            limit->Q[k] = scale * limit->root_z[j] * Ar_nn[k * FUGAX_BLOCK] + (i == j);
    }
    double least = fgx_least_eigenvalue(count, limit->Q, point->vector, limit->scratch);
    for (size_t i = 0; i < count; i++)
        limit->direction[i] = limit->root_z[i] * point->vector[i];
    *slope = (curvature(limit, 1) - curvature(limit, 0)) / (WARMER - 1);
    return least;
}

/* Newton's method in 1/T, in which the eigenvalue is nearly linear, kept within a bracket. */
static bool solve_temperature(struct limit *limit, struct limit_point *point) {
    double unstable = 0;
    double stable = INFINITY;
    for (int count = 0; count < MAX_TEMPERATURE_STEPS; count++) {
        double T = point->T;
        double slope = 0;
        double least = eigenvalue(limit, point, &slope);
        if (isnan(least))
            return false;
        if (fabs(least) < 1e-12 * slope || stable - unstable < 1e-14 * T)
            return fabs(least) < 1e-9;
        if (least > 0 ? T <= limit->lowest_T : T >= limit->highest_T)
            return false;
        *(least > 0 ? &stable : &unstable) = T;
        double low = fmax(unstable, T / 1.5);
        double high = fmin(stable, T * 1.5);
        double next = T / (1 + least / slope);
        if (!(next > low && next < high))
            next = sqrt(low * high);
        point->T = fmax(limit->lowest_T, fmin(next, limit->highest_T));
    }
    return false;
}

/* The ideal part is exact. The residual part is a fourth-order difference of exact Hessians, good
 * to about 1e-12, which costs N^2 where the whole of Ar_nnn would cost N^3. */
static bool set_cubic(struct limit *limit, struct limit_point *point) {
    static const double offsets[STENCIL] = {1, -1, 2, -2};
    struct sampler *sampler = limit->sampler;
    const double *u = limit->direction;
    double ideal = 0;
    double fastest = 1;
    for (size_t i = 0; i < sampler->components; i++)
        if (limit->z[i] > 0) {
            double relative = u[i] / limit->z[i];
            ideal -= u[i] * relative * relative;
            fastest = fmax(fastest, fabs(relative));
        }
    double h = fmin(3e-4 / (1 + exp(point->packing)), 3e-3 / fastest);
    for (size_t cell = 0; cell < STENCIL; cell++) {
        double *n = sample_lane(sampler, sampler->n, cell);
        for (size_t i = 0; i < sampler->components; i++)
            n[i * FUGAX_BLOCK] = limit->z[i] + offsets[cell] * h * u[i];
        sampler->T[cell] = point->T;
        sampler->V[cell] = point->V;
    }
    fgx_sample_hessian(sampler, STENCIL);
    double near = curvature(limit, 0) - curvature(limit, 1);
    double far = curvature(limit, 2) - curvature(limit, 3);
    point->cubic = ideal + (8 * near - far) / (12 * h);
    return isfinite(point->cubic) && sample_is_usable(sampler, 0);
}

/* Solves `point` at a packing from a guess of T. Its eigenvector continues that of `near`. */
static bool solve(struct limit *limit, const struct limit_point *near, double packing, double T,
                  struct limit_point *point) {
    size_t count = limit->sampler->components;
    point->packing = packing;
    point->V = limit->least_volume + limit->covolume * exp(-packing);
    point->T = fmax(limit->lowest_T, fmin(T, limit->highest_T));
    memcpy(point->vector, near ? near->vector : limit->root_z, count * sizeof(double));
    if (!solve_temperature(limit, point) || !set_cubic(limit, point))
        return false;
    if (near && fgx_dot(count, near->vector, point->vector) < 0) {
        for (size_t i = 0; i < count; i++)
            point->vector[i] = -point->vector[i];
        point->cubic = -point->cubic;
    }
    return true;
}

static double temperature_between(const struct limit_point *a, const struct limit_point *b,
                                  double packing) {
    return a->T * pow(b->T / a->T, (packing - a->packing) / (b->packing - a->packing));
}

void fgx_limit_start(struct limit *limit, double packing, double T) {
    const struct model *model = limit->sampler->model;
    double guess = T > 0 ? T : fgx_dot(model->count, limit->z, model->Tc);
    limit->has_now = solve(limit, NULL, packing, guess, &limit->now);
    limit->has_before = false;
    limit->step = INFINITY;
}

/* The step shrinks where the eigenvector turns fast or the cubic form heads for zero, so that a
 * close pair of critical points is not passed over. */
bool fgx_limit_advance(struct limit *limit, double longest) {
    struct limit_point *now = &limit->now;
    if (now->packing >= DENSEST_PACKING || limit->sampler->error.code != FUGAX_OK)
        return false;
    if (!limit->has_now) {
        fgx_limit_start(limit, now->packing + longest, 0);
        return true;
    }
    struct limit_point next;
    double step = fmin(limit->step, longest);
    bool solved = false;
    for (;;) {
        double packing = now->packing + step;
        double T = limit->has_before ? temperature_between(&limit->before, now, packing) : now->T;
        solved = solve(limit, now, packing, T, &next);
        if (step <= SHORTEST_STEP ||
            (solved && fgx_dot(limit->sampler->components, now->vector, next.vector) > 0.95))
            break;
        step /= 4;
    }
    double to_zero = step * next.cubic / (now->cubic - next.cubic);
    limit->step = solved && to_zero > 0 ? fmin(3 * step, 1.3 * to_zero + 0.01) : 3 * step;
    limit->before = *now;
    *now = next;
    limit->has_before = limit->has_now = solved;
    return true;
}

/* Regula falsi with Anderson and Bjorck's scaling. */
bool fgx_limit_locate(struct limit *limit, limit_measure *measure, const void *context,
                      struct limit_point *found) {
    if (!limit->has_before)
        return false;
    double kept_value = measure(&limit->before, context);
    double last_value = measure(&limit->now, context);
    if ((kept_value < 0) == (last_value < 0))
        return false;
    struct limit_point kept = limit->before;
    struct limit_point last = limit->now;
    for (int count = 0; count < MAX_LOCATE_STEPS; count++) {
        double width = kept.packing - last.packing;
        double packing = last.packing + width * last_value / (last_value - kept_value);
        if (!solve(limit, &last, packing, temperature_between(&kept, &last, packing), found))
            return false;
        double value = measure(found, context);
        if (fabs(value) < 1e-11 || fabs(packing - last.packing) < 1e-13)
            break;
        if ((value < 0) != (last_value < 0)) {
            kept = last;
            kept_value = last_value;
        } else {
            double scale = 1 - value / last_value;
            kept_value *= scale > 0 ? scale : 0.5;
        }
        last = *found;
        last_value = value;
    }
    return true;
}

static double cubic_form(const struct limit_point *point, const void *context) {
    (void)context;
    return point->cubic;
}

/* The cubic form also changes sign, by a jump, where two eigenvalues cross. */
bool fgx_limit_critical(struct limit *limit, struct limit_point *found) {
    return fgx_limit_locate(limit, cubic_form, NULL, found) && fabs(found->cubic) < 5e-8 &&
           found->P > 0;
}
