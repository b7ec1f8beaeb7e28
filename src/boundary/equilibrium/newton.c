/* Michelsen's equations for a point of the envelope (Fluid Phase Equilib. 4 (1980) 1), with the
 * volumes as variables. With F = Ar/RT and p = P/RT for a mole of each phase, they are
 *
 *   ln K_i + (F_i - ln v)_y - (F_i - ln v)_x = 0     equal fugacities
 *   ln(sum y / sum x) = 0
 *   (1/v - F_V - p) f = 0                            for each phase, f being its free volume
 *
 * which is one fewer than the variables. */
#include "boundary/equilibrium/newton.h"

#include <math.h>
#include <string.h>

#include "boundary/linear.h"

/* The largest error of a converged point's tangent. */
static const double TANGENT_TOLERANCE = 1e-6;

/* A residual this small that no longer falls to a fifth is round-off. The step must still be short:
 * near a critical point a small residual alone says little. */
static const double ROUND_OFF_RESIDUAL = 1e-11;
static const double STAGNATION = 0.2;
static const double ROUND_OFF_STEP = 1e-4;

/* The longest steps. A phase whose covolume is over a tenth of its volume is stiff: its pressure is
 * so steep in its volume that it tolerates only short ones. */
static const double MAX_LN_T_STEP = 0.1;
static const double MAX_LN_P_STEP = 2;
static const double MAX_LN_FREE_STEP = 2;
static const double MAX_STIFF_STEP = 0.5;
static const double STIFF_FREE_SHARE = 0.9;

/* Below this separation round-off, which grows as its inverse cube, swamps the steps. */
static const double LEAST_SEPARATION = 7e-4;

/* Rows of the system. Those of the components follow. */
enum { ROW_X_PRESSURE, ROW_Y_PRESSURE, ROW_SUM, ROW_FUGACITY };

/* A row has a column per variable and then the residual. */
static double *row_of(const struct solver *solver, size_t row) {
    return solver->system + row * (solver->size + 1);
}

/* One sampled phase. Derivatives by T are by ln T. */
struct phase {
    size_t cell;
    double sign; /* in the fugacity equations: -1 for x, 1 for y */
    double free, v, per_RT;
    double p, p_V, p_T;
    double x[FUGAX_MAX_COMPONENTS], F_iV[FUGAX_MAX_COMPONENTS], F_iT[FUGAX_MAX_COMPONENTS];
    double moved[FUGAX_MAX_COMPONENTS]; /* d x_i/d ln K_i before scaling */
};

static double ln_free_volume(const struct point *point, size_t which) {
    return point->X[LN_FREE] + (which ? point->X[GAP] : 0);
}

/* Fills two cells with a point's phases. */
static void load(struct solver *solver, const struct point *point, size_t first_cell) {
    struct sampler *sampler = &solver->sampler;
    struct composed *composed = &solver->composed[first_cell / 2];
    double x[2][FUGAX_MAX_COMPONENTS];
    double T = exp(point->X[LN_T]);
    composed->imbalance = fgx_point_phases(solver, point, x[0], x[1], composed->response);
    for (size_t which = 0; which < 2; which++) {
        size_t cell = first_cell + which;
        composed->free_volume[which] = exp(ln_free_volume(point, which));
        sampler->T[cell] = T;
        sampler->V[cell] =
            composed->free_volume[which] + fgx_least_volume(sampler->model, x[which]);
        sample_set_amounts(sampler, cell, x[which]);
    }
}

static void read_phase(const struct solver *solver, size_t first_cell, size_t which,
                       struct phase *phase) {
    const struct sampler *sampler = &solver->sampler;
    const struct composed *composed = &solver->composed[first_cell / 2];
    size_t cell = first_cell + which;
    double T = sampler->T[cell];
    double per_RT = 1 / (FUGAX_GAS_CONSTANT * T);
    double density = 1 / sampler->V[cell];
    phase->cell = cell;
    phase->sign = which ? 1 : -1;
    phase->free = composed->free_volume[which];
    phase->v = sampler->V[cell];
    phase->per_RT = per_RT;
    phase->p = density - sampler->Ar_V[cell] * per_RT;
    phase->p_V = -density * density - sampler->Ar_VV[cell] * per_RT;
    phase->p_T = (sampler->Ar_V[cell] - T * sampler->Ar_TV[cell]) * per_RT;
    const double *Ar_n = sample_lane(sampler, sampler->Ar_n, cell);
    const double *Ar_nV = sample_lane(sampler, sampler->Ar_nV, cell);
    const double *Ar_nT = sample_lane(sampler, sampler->Ar_nT, cell);
    const double *response = composed->response;
    sample_get(sampler, sampler->n, cell, phase->x);
    for (size_t i = 0; i < sampler->model->count; i++) {
        phase->F_iV[i] = Ar_nV[i * FUGAX_BLOCK] * per_RT;
        phase->F_iT[i] = (T * Ar_nT[i * FUGAX_BLOCK] - Ar_n[i * FUGAX_BLOCK]) * per_RT;
        phase->moved[i] = phase->x[i] * (which ? response[i] : response[i] - 1);
    }
}

/* The columns of ln K_j. Adding a mole of j at constant free volume per mole adds the volume
 * s_j = b_j + f, so F_i - ln v moves by F_ij + F_iV s_j - s_j/v + 1. */
static void add_composition_columns(const struct solver *solver, const struct phase *phase,
                                    double *pressure_row) {
    const struct model *model = solver->sampler.model;
    const double *Ar_nn = sample_hessian(&solver->sampler, phase->cell);
    double weight[FUGAX_MAX_COMPONENTS];
    double swelling[FUGAX_MAX_COMPONENTS];
    double density = 1 / phase->v;
    for (size_t j = 0; j < model->count; j++) {
        double s = model->b[j] - model->shift[j] + phase->free;
        weight[j] = phase->sign * phase->moved[j];
        swelling[j] = s;
        row_of(solver, ROW_SUM)[LN_K + j] += weight[j];
        pressure_row[LN_K + j] =
            phase->moved[j] * (density - phase->F_iV[j] + phase->p_V * s) * phase->free;
    }
    double F_ij[FUGAX_MAX_COMPONENTS];
    for (size_t i = 0; i < model->count; i++) {
        double *row = row_of(solver, ROW_FUGACITY + i) + LN_K;
        double by_volume = phase->F_iV[i] - density;
        for (size_t j = 0; j < i; j++)
            F_ij[j] = Ar_nn[fugax_packed2(i, j) * FUGAX_BLOCK];
        for (size_t j = i; j < model->count; j++)
            F_ij[j] = Ar_nn[fugax_packed2(j, i) * FUGAX_BLOCK];
        for (size_t j = 0; j < model->count; j++)
            row[j] += weight[j] * (F_ij[j] * phase->per_RT + by_volume * swelling[j] + 1);
    }
}

static void add_phase(const struct solver *solver, const struct point *point,
                      const struct phase *phase, double p) {
    const struct sampler *sampler = &solver->sampler;
    const double *Ar_n = sample_lane(sampler, sampler->Ar_n, phase->cell);
    bool is_y = phase->sign > 0;
    double *pressure = row_of(solver, is_y ? ROW_Y_PRESSURE : ROW_X_PRESSURE);
    double excess = (phase->p - p) * phase->free;
    pressure[solver->size] = excess;
    pressure[LN_T] = (phase->p_T + p) * phase->free;
    pressure[LN_P] = -p * phase->free;
    pressure[LN_FREE] = phase->p_V * phase->free * phase->free + excess;
    pressure[GAP] = is_y ? pressure[LN_FREE] : 0;
    double density = 1 / phase->v;
    for (size_t i = 0; i < sampler->model->count; i++) {
        double *row = row_of(solver, ROW_FUGACITY + i);
        double by_free = (phase->F_iV[i] - density) * phase->free;
        row[solver->size] += phase->sign * Ar_n[i * FUGAX_BLOCK] * phase->per_RT;
        row[LN_T] += phase->sign * phase->F_iT[i];
        row[LN_FREE] += phase->sign * by_free;
        row[GAP] += is_y ? by_free : 0;
    }
    if (is_y || point->beta > 0)
        add_composition_columns(solver, phase, pressure);
}

/* The slopes are sum y_i d(ln phi_i(y) - ln phi_i(x)), by way of the partial molar volumes. */
static void set_slopes(size_t components, struct point *point, const struct phase *phases,
                       double p) {
    point->slope[LN_T] = point->slope[LN_P] = 0;
    for (const struct phase *phase = phases; phase < phases + 2; phase++) {
        double volume = (fgx_dot(components, phases[1].x, phase->F_iV) - 1 / phase->v) / phase->p_V;
        double F_T = fgx_dot(components, phases[1].x, phase->F_iT);
        point->slope[LN_T] += phase->sign * (F_T - volume * (phase->p_T + p));
        point->slope[LN_P] += phase->sign * volume * p;
    }
}

/* Builds the system at a loaded and sampled point. False if it cannot be evaluated. */
static bool assemble(const struct solver *solver, struct point *point, size_t first_cell) {
    const struct sampler *sampler = &solver->sampler;
    size_t size = solver->size;
    double imbalance = solver->composed[first_cell / 2].imbalance;
    point->residual = INFINITY;
    if (!sample_is_usable(sampler, first_cell) || !sample_is_usable(sampler, first_cell + 1))
        return false;
    struct phase phases[2];
    read_phase(solver, first_cell, 0, &phases[0]);
    read_phase(solver, first_cell, 1, &phases[1]);
    double p = exp(point->X[LN_P]) * phases[0].per_RT;
    memset(solver->system, 0, (size - 1) * (size + 1) * sizeof(double));
    add_phase(solver, point, &phases[0], p);
    add_phase(solver, point, &phases[1], p);
    row_of(solver, ROW_SUM)[size] = imbalance;

    double expansion = log(phases[1].v / phases[0].v);
    double squared = point->X[GAP] * point->X[GAP];
    for (size_t i = 0; i < sampler->model->count; i++) {
        double *row = row_of(solver, ROW_FUGACITY + i);
        double ln_K = point->X[LN_K + i];
        if (point->z[i] > 0)
            row[size] += ln_K - expansion;
        else
            memset(row, 0, (size + 1) * sizeof *row);
        row[LN_K + i] += 1;
        squared += (phases[1].x[i] - phases[0].x[i]) * (ln_K - imbalance);
    }
    point->separation = sqrt(fabs(squared));
    set_slopes(sampler->components, point, phases, p);

    double largest = 0;
    for (size_t row = 0; row < size - 1; row++) {
        double residual = fabs(row_of(solver, row)[size]);
        if (!isfinite(residual))
            return false;
        largest = residual > largest ? residual : largest;
    }
    point->residual = largest;
    return true;
}

/* The fixed variable's column trades places with the last, and so becomes the right-hand side
 * that gives the tangent. */
static bool solve(const struct solver *solver, struct point *point, double *step) {
    size_t last = solver->size - 1;
    size_t fixed = point->fixed;
    double *tangent = tangent_of(solver, point);
    for (size_t i = 0; i < last; i++) {
        double *row = row_of(solver, i);
        double held = row[fixed];
        row[fixed] = row[last];
        row[last] = held;
    }
    if (!fgx_solve_two(last, solver->system))
        return false;
    for (size_t i = 0; i < last; i++) {
        size_t variable = i == fixed ? last : i;
        tangent[variable] = -row_of(solver, i)[last];
        step[variable] = -row_of(solver, i)[last + 1];
    }
    tangent[fixed] = 1;
    step[fixed] = 0;
    return isfinite(fgx_dot(solver->size, step, step));
}

static double damping(const struct solver *solver, const double *step, size_t first_cell) {
    const struct sampler *sampler = &solver->sampler;
    double excess = fmax(fabs(step[LN_T]) / MAX_LN_T_STEP, fabs(step[LN_P]) / MAX_LN_P_STEP);
    for (size_t which = 0; which < 2; which++) {
        bool is_stiff = solver->composed[first_cell / 2].free_volume[which] <
                        STIFF_FREE_SHARE * sampler->V[first_cell + which];
        double change = fabs(step[LN_FREE] + (which ? step[GAP] : 0));
        excess = fmax(excess, change / (is_stiff ? MAX_STIFF_STEP : MAX_LN_FREE_STEP));
    }
    return excess > 1 ? 1 / excess : 1;
}

/* The tangent belongs to the iterate before the last step. Its error is about that iterate's
 * residual over the cube of the separation, so near a critical point only round-off is enough. */
static bool has_converged(const struct point *point, double step, double last_residual) {
    double separation = point->separation;
    bool is_round_off = step < ROUND_OFF_STEP && point->residual < ROUND_OFF_RESIDUAL &&
                        point->residual > STAGNATION * last_residual;
    return is_round_off || (step < FINAL_STEP && point->residual < TANGENT_TOLERANCE * separation *
                                                                       separation * separation);
}

static enum progress iterate(const struct solver *solver, struct point *point, size_t first_cell,
                             const struct stopping *stopping) {
    double step[MAX_VARIABLES];
    step[LN_T] = step[LN_P] = step[LN_FREE] = step[GAP] = 0;
    double last_residual = point->iterations > 0 ? point->residual : INFINITY;
    if (!assemble(solver, point, first_cell) || point->separation < stopping->separation ||
        stopping->outward * point->slope[other_axis(point->fixed)] < 0 ||
        !solve(solver, point, step))
        return FAILED;
    double scale = damping(solver, step, first_cell);
    double largest = 0;
    for (size_t i = 0; i < solver->size; i++) {
        point->X[i] += scale * step[i];
        largest = fabs(step[i]) > largest ? fabs(step[i]) : largest;
    }
    if (has_converged(point, largest, last_residual)) {
        fgx_make_unit(solver->size, tangent_of(solver, point));
        return CONVERGED;
    }
    return ++point->iterations < stopping->iterations ? RUNNING : FAILED;
}

/* One iteration of as many running points from `first` on as the sampler holds. Returns where the
 * next batch starts. */
static size_t iterate_batch(struct solver *solver, struct point *const *points, size_t first,
                            size_t count, const struct stopping *stopping) {
    size_t cells = 0;
    size_t end = first;
    for (; end < count && cells < solver->sampler.hessian_capacity; end++)
        if (points[end]->progress == RUNNING) {
            load(solver, points[end], cells);
            cells += 2;
        }
    fgx_sample_helmholtz(&solver->sampler, cells);
    cells = 0;
    for (size_t i = first; i < end; i++)
        if (points[i]->progress == RUNNING) {
            points[i]->progress = iterate(solver, points[i], cells, stopping);
            cells += 2;
        }
    return end;
}

void fgx_converge(struct solver *solver, struct point *const *points, size_t count,
                  const struct stopping *stopping) {
    for (size_t i = 0; i < count; i++)
        points[i]->iterations = 0;
    for (size_t running = 0; running < count;) {
        if (points[running]->progress != RUNNING) {
            running++;
            continue;
        }
        for (size_t first = running; first < count;)
            first = iterate_batch(solver, points, first, count, stopping);
    }
}

bool fgx_converge_one(struct solver *solver, struct point *point, size_t fixed,
                      int max_iterations) {
    point->fixed = fixed;
    point->progress = RUNNING;
    fgx_converge(solver, &point, 1, &(struct stopping){max_iterations, LEAST_SEPARATION, 0});
    return point->progress == CONVERGED;
}

void fgx_evaluate_residual(struct solver *solver, struct point *point) {
    load(solver, point, 0);
    fgx_sample_helmholtz(&solver->sampler, 2);
    assemble(solver, point, 0);
}
