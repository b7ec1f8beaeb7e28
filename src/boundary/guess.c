#include "boundary/guess.h"

#include <math.h>

enum { MAX_BALANCE_STEPS = 60 };

/* A converged point is tested this far on its one-phase side in ln P, where the feed of even a
 * nearly pure fluid takes the right root. */
static const double NUDGE = 1e-9;

/* A tangent-plane distance above this at a converged point is its own incipient phase. */
static const double OWN_DISTANCE = -1e-9;

/* Wilson: ln K_i = ln(Pc_i/P) + h_i (1/Tc_i - 1/T). */
static double wilson_heat(const struct model *model, size_t i) {
    return 5.373 * (1 + model->omega[i]) * model->Tc[i];
}

/* Moves the free one of T and P, and the K_i with it as in Wilson's correlation, until the phases'
 * amounts balance. */
static void balance(const struct solver *solver, struct point *point, double sign) {
    const struct model *model = solver->sampler.model;
    double *x = solver_vector(solver, 0);
    double *y = solver_vector(solver, 1);
    double *response = solver_vector(solver, 2);
    double *rate = solver_vector(solver, 3);
    bool moves_T = point->fixed == LN_P;
    for (int count = 0; count < MAX_BALANCE_STEPS; count++) {
        double imbalance = fgx_point_phases(solver, point, x, y, response);
        double coldness = moves_T ? exp(-point->X[LN_T]) : 0;
        double slope = 0;
        for (size_t i = 0; i < model->count; i++) {
            rate[i] =
                point->z[i] > 0 ? -sign * (moves_T ? wilson_heat(model, i) * coldness : 1) : 0;
            slope += rate[i] * (y[i] * response[i] + x[i] * (1 - response[i]));
        }
        /* The step is in ln P, or the relative change of 1/T. */
        double step = -imbalance / slope;
        if (moves_T || point->beta > 0)
            step = fmax(-0.3, fmin(step, 0.3));
        for (size_t i = 0; i < model->count; i++)
            point->X[LN_K + i] += rate[i] * step;
        point->X[other_axis(point->fixed)] += moves_T ? -log1p(step) : step;
        if (!(fabs(imbalance) > 0.05) || (!moves_T && point->beta == 0))
            return;
    }
}

void fgx_guess_wilson(const struct solver *solver, struct point *point, bool y_is_liquid) {
    const struct model *model = solver->sampler.model;
    double sign = y_is_liquid ? -1 : 1;
    const double *critical = point->fixed == LN_P ? model->Tc : model->Pc;
    double mean = 0;
    for (size_t i = 0; i < model->count; i++)
        mean += point->z[i] * critical[i];
    point->X[other_axis(point->fixed)] = log(mean);
    double per_P = exp(-point->X[LN_P]);
    double coldness = exp(-point->X[LN_T]);
    for (size_t i = 0; i < model->count; i++) {
        double ln_K =
            log(model->Pc[i] * per_P) + wilson_heat(model, i) * (1 / model->Tc[i] - coldness);
        point->X[LN_K + i] = point->z[i] > 0 ? sign * ln_K : 0;
    }
    balance(solver, point, sign);
}

static void load_phase(struct solver *solver, const struct point *point, size_t which,
                       size_t cell) {
    double *x[2] = {solver_vector(solver, 0), solver_vector(solver, 1)};
    bool is_feed = which == 0 && point->beta == 0;
    if (!is_feed)
        fgx_point_phases(solver, point, x[0], x[1], NULL);
    sample_set_amounts(&solver->sampler, cell, is_feed ? point->z : x[which]);
    solver->sampler.T[cell] = exp(point->X[LN_T]);
    solver->sampler.P[cell] = exp(point->X[LN_P]);
}

static double sampled_ln_free(const struct solver *solver, size_t cell) {
    const struct sampler *sampler = &solver->sampler;
    double *x = solver_vector(solver, 0);
    sample_get(sampler, sampler->n, cell, x);
    return log(sampler->V[cell] - fgx_least_volume(sampler->model, x));
}

/* K_i = phi_i(x)/phi_i(y), on the given roots. The first ln phi waits in the tangent. */
static void substitute(struct solver *solver, struct point *const *points, size_t count,
                       fugax_phase x_root, fugax_phase y_root) {
    struct sampler *sampler = &solver->sampler;
    for (size_t c = 0; c < count; c++)
        load_phase(solver, points[c], 0, c);
    fgx_sample_root(sampler, count, x_root);
    for (size_t c = 0; c < count; c++) {
        points[c]->progress = sample_is_usable(sampler, c) ? RUNNING : FAILED;
        points[c]->X[LN_FREE] = sampled_ln_free(solver, c);
        sample_get(sampler, sampler->lnphi, c, points[c]->X + solver->size);
        load_phase(solver, points[c], 1, c);
    }
    fgx_sample_root(sampler, count, y_root);
    for (size_t c = 0; c < count; c++) {
        struct point *point = points[c];
        const double *lnphi_x = point->X + solver->size;
        const double *lnphi_y = sample_lane(sampler, sampler->lnphi, c);
        if (!sample_is_usable(sampler, c))
            point->progress = FAILED;
        point->X[GAP] = sampled_ln_free(solver, c) - point->X[LN_FREE];
        for (size_t i = 0; i < sampler->components; i++)
            point->X[LN_K + i] = point->z[i] > 0 ? lnphi_x[i] - lnphi_y[i * FUGAX_BLOCK] : 0;
    }
}

void fgx_guess_substitute(struct solver *solver, struct point *const *points, size_t count,
                          bool y_is_liquid) {
    substitute(solver, points, count, y_is_liquid ? FUGAX_PHASE_VAPOR : FUGAX_PHASE_LIQUID,
               y_is_liquid ? FUGAX_PHASE_LIQUID : FUGAX_PHASE_VAPOR);
    for (size_t c = 0; c < count; c++) {
        double *X = points[c]->X;
        if (points[c]->progress == FAILED)
            continue;
        double before = X[LN_T] - X[LN_P];
        balance(solver, points[c], y_is_liquid ? -1 : 1);
        /* The vapour follows as an ideal gas would, and the liquid keeps its volume. */
        double expansion = X[LN_T] - X[LN_P] - before;
        X[LN_FREE] += y_is_liquid ? expansion : 0;
        X[GAP] += y_is_liquid ? -expansion : expansion;
    }
}

void fgx_guess_take_trial(const struct solver *solver, struct point *point, size_t cell) {
    const struct sampler *sampler = &solver->sampler;
    const double *trial = sample_lane(sampler, sampler->trial, cell);
    for (size_t i = 0; i < sampler->components; i++)
        point->X[LN_K + i] = point->z[i] > 0 ? log(trial[i * FUGAX_BLOCK] / point->z[i]) : 0;
}

void fgx_guess_from_trials(struct solver *solver, struct point *const *points, size_t count) {
    substitute(solver, points, count, FUGAX_PHASE_STABLE, FUGAX_PHASE_STABLE);
}

void fgx_judge(struct solver *solver, struct point *const *points, size_t count,
               enum verdict *verdicts) {
    struct sampler *sampler = &solver->sampler;
    for (size_t c = 0; c < count; c++) {
        load_phase(solver, points[c], 0, c);
        if (points[c]->progress == CONVERGED)
            sampler->P[c] *= 1 + copysign(NUDGE, points[c]->slope[LN_P]);
    }
    fgx_sample_stability(sampler, count);
    for (size_t c = 0; c < count; c++) {
        double least = points[c]->progress == CONVERGED ? OWN_DISTANCE : 0;
        verdicts[c] = sampler->tpd[c] < least ? SPLITS : STABLE;
        if (!sample_is_usable(sampler, c))
            verdicts[c] = UNDECIDED;
    }
    fgx_sample_root(sampler, count, FUGAX_PHASE_STABLE);
    for (size_t c = 0; c < count; c++) {
        const struct point *point = points[c];
        if (point->progress != CONVERGED || verdicts[c] != STABLE)
            continue;
        double miss = fabs(sampled_ln_free(solver, c) - point->X[LN_FREE]);
        if (!(miss < 0.1 * fmin(point->separation, 1)))
            verdicts[c] = UNDECIDED;
    }
}
