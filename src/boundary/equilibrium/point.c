#include "boundary/equilibrium/point.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "boundary/linear.h"

bool fgx_solver_init(struct solver *solver, const fugax_fluid *fluid, size_t points) {
    struct sampler *sampler = &solver->sampler;
    *solver = (struct solver){0};
    if (!fgx_sampler_init(sampler, fluid, points) || !fgx_sampler_prepare_all(sampler))
        return false;
    size_t size = LN_K + sampler->components;
    size_t pairs = sampler->hessian_capacity / 2;
    solver->size = size;
    solver->point_bytes = sizeof(struct point) + 2 * size * sizeof(double);
    solver->system = fgx_sampler_alloc(sampler, (size - 1) * (size + 1), sizeof(double));
    solver->composed = fgx_sampler_alloc(
        sampler, pairs, sizeof(struct composed) + sampler->components * sizeof(double));
    if (!solver->system || !solver->composed)
        return false;
    double *responses = (double *)(solver->composed + pairs);
    for (size_t k = 0; k < pairs; k++)
        solver->composed[k].response = responses + k * sampler->components;
    return true;
}

void fgx_solver_release(struct solver *solver) {
    free(solver->composed);
    free(solver->system);
    fgx_sampler_release(&solver->sampler);
}

void fgx_point_copy(const struct solver *solver, struct point *to, const struct point *from) {
    memcpy(to, from, solver->point_bytes);
}

double fgx_point_phases(const struct solver *solver, const struct point *point, double *x,
                        double *y, double *response) {
    size_t components = solver->sampler.model->count;
    double beta = point->beta;
    double sum_x = 0;
    double sum_y = 0;
    for (size_t i = 0; i < components; i++) {
        double K = bounded_exp(point->X[LN_K + i]);
        double share = beta > 0 ? 1 / (1 - beta + beta * K) : 1;
        x[i] = point->z[i] * share;
        y[i] = K * x[i];
        sum_x += x[i];
        sum_y += y[i];
        if (response)
            response[i] = (1 - beta) * share;
    }
    for (size_t i = 0; i < components; i++) {
        x[i] /= sum_x;
        y[i] /= sum_y;
    }
    return log(sum_y / sum_x);
}

void fgx_load_phase(struct solver *solver, const struct point *point, size_t which, size_t cell) {
    double x[2][FUGAX_MAX_COMPONENTS];
    bool is_feed = which == 0 && point->beta == 0;
    if (!is_feed)
        fgx_point_phases(solver, point, x[0], x[1], NULL);
    sample_set_amounts(&solver->sampler, cell, is_feed ? point->z : x[which]);
    solver->sampler.T[cell] = exp(point->X[LN_T]);
    solver->sampler.P[cell] = exp(point->X[LN_P]);
}

double fgx_sampled_ln_free(const struct solver *solver, size_t cell) {
    const struct sampler *sampler = &solver->sampler;
    double x[FUGAX_MAX_COMPONENTS];
    sample_get(sampler, sampler->n, cell, x);
    return log(sampler->V[cell] - fgx_least_volume(sampler->model, x));
}

double fgx_least_volume(const struct model *model, const double *x) {
    double volume = 0;
    for (size_t i = 0; i < model->count; i++)
        volume += x[i] * (model->b[i] - model->shift[i]);
    return volume;
}

double fgx_pseudocritical_T(const struct model *model, const double *x) {
    double sum = 0;
    for (size_t i = 0; i < model->count; i++)
        sum += x[i] * model->label_Vc[i] * model->Tc[i];
    return sum / fgx_dot(model->count, x, model->label_Vc);
}

double fgx_reduced_density(const struct model *model, const double *x, double ln_free) {
    double covolume = fgx_dot(model->count, x, model->b);
    return covolume / (covolume + exp(ln_free));
}

/* The cold share only tells a second liquid from a vapour, and either makes a bubble point. */
struct phase_marks fgx_phase_marks(const struct model *model, const double *x,
                                   double reduced_density) {
    struct phase_marks marks = {.reduced_density = reduced_density,
                                .Li_T = fgx_pseudocritical_T(model, x)};
    if (model->water != NO_COMPONENT && !model->traits.has_brine)
        marks.water_share =
            x[model->water] * model->b[model->water] / fgx_dot(model->count, x, model->b);
    return marks;
}

fugax_kind fgx_kind_of(const struct model *model, size_t max_phases, double T,
                       const struct phase_marks phases[2]) {
    enum label labels[2];
    name_phases(model, max_phases, T, phases, 2, labels);
    return labels[1] == LABEL_VAPOR ? FUGAX_KIND_BUBBLE : FUGAX_KIND_DEW;
}

fugax_kind fgx_point_kind(const struct solver *solver, const struct point *point, double *y) {
    const struct model *model = solver->sampler.model;
    double x[FUGAX_MAX_COMPONENTS];
    fgx_point_phases(solver, point, x, y, NULL);
    if (fgx_is_pure(model->count, point->z))
        return FUGAX_KIND_PURE;
    const struct phase_marks phases[] = {
        fgx_phase_marks(model, x, fgx_reduced_density(model, x, point->X[LN_FREE])),
        fgx_phase_marks(model, y,
                        fgx_reduced_density(model, y, point->X[LN_FREE] + point->X[GAP]))};
    return fgx_kind_of(model, 2, exp(point->X[LN_T]), phases);
}

bool fgx_is_pure(size_t components, const double *z) {
    size_t present = 0;
    for (size_t i = 0; i < components; i++)
        present += z[i] > 0;
    return present == 1;
}
