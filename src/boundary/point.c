#include "boundary/point.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "boundary/linear.h"

static const double LARGEST_EXPONENT = 700;

bool fgx_solver_init(struct solver *solver, const fugax_fluid *fluid, size_t points) {
    solver->matrix = NULL;
    if (!fgx_sampler_init(&solver->sampler, fluid, points))
        return false;
    size_t size = LN_K + solver->sampler.components;
    solver->size = size;
    solver->point_bytes = sizeof(struct point) + 2 * size * sizeof(double);
    solver->matrix =
        fgx_sampler_alloc(&solver->sampler, size * (size + SCRATCH_VECTORS), sizeof(double));
    if (!solver->matrix)
        return false;
    solver->vectors = solver->matrix + size * size;
    return true;
}

void fgx_solver_release(struct solver *solver) {
    free(solver->matrix);
    fgx_sampler_release(&solver->sampler);
}

void fgx_point_copy(const struct solver *solver, struct point *to, const struct point *from) {
    memcpy(to, from, solver->point_bytes);
}

double fgx_point_phases(const struct solver *solver, const struct point *point, double *x,
                        double *y, double *response) {
    size_t components = solver->sampler.components;
    double beta = point->beta;
    double sum_x = 0;
    double sum_y = 0;
    for (size_t i = 0; i < components; i++) {
        double ln_K = point->X[LN_K + i];
        double K = exp(ln_K < LARGEST_EXPONENT ? ln_K : LARGEST_EXPONENT);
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

double fgx_packing(const struct model *model, const double *x, double ln_free) {
    double covolume = fgx_dot(model->count, x, model->b);
    return covolume / (covolume + exp(ln_free));
}

/* As in the flash: a gas-like phase is the vapour if it is the more loosely packed, and of two
 * dense phases it is the one of lower pseudocritical temperature. */
fugax_kind fgx_point_kind(const struct solver *solver, const struct point *point, double *y) {
    const struct model *model = solver->sampler.model;
    double *x = solver_vector(solver, 0);
    fgx_point_phases(solver, point, x, y, NULL);
    if (fgx_is_pure(model->count, point->z))
        return FUGAX_KIND_PURE;
    double x_packing = fgx_packing(model, x, point->X[LN_FREE]);
    double y_packing = fgx_packing(model, y, point->X[LN_FREE] + point->X[GAP]);
    double warmer = fgx_pseudocritical_T(model, x) - fgx_pseudocritical_T(model, y);
    bool has_gas = fmin(x_packing, y_packing) < CRITICAL_PACKING;
    bool is_vapor = has_gas || fabs(warmer) < 1e-10 ? y_packing < x_packing : warmer > 0;
    return is_vapor ? FUGAX_KIND_BUBBLE : FUGAX_KIND_DEW;
}

bool fgx_is_pure(size_t components, const double *z) {
    size_t present = 0;
    for (size_t i = 0; i < components; i++)
        present += z[i] > 0;
    return present == 1;
}
