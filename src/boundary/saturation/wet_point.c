/* Michelsen's equations for a phase boundary (Fluid Phase Equilib. 4 (1980) 1), with a further
 * phase that is present. With x_i = z_i/(1 - beta + beta K_i^w), and for p = y and p = w:
 *
 *   ln K_i^p + ln phi_i(p) - ln phi_i(x) = 0,   p_i = K_i^p x_i
 *   ln(sum p / sum x) = 0
 *
 * The unknowns are ln K^y and the free one of ln T and ln P, then ln K^w and beta. The equations
 * come in the same two blocks, so without free water the first block stands alone. */
#include "boundary/saturation/wet_point.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "boundary/equilibrium/newton.h"
#include "boundary/linear.h"

enum { MAX_NEWTON_STEPS = 16 };

/* Above this b/v no cubic has a vapour root: van der Waals's has the densest, at a third. */
static const double DENSEST_VAPOR = 0.34;

/* The longest steps in ln T and ln P, and the share by which one of beta may lower any z_i/x_i. */
static const double LONGEST_STEPS[] = {0.05, 1};
static const double MOST_DEPLETION = 0.8;

/* Phases that close in to this share of their first separation are heading for the trivial
 * solution, unless they are still clearly apart. */
static const double TRIVIAL_SHARE = 0.3;
static const double CLEARLY_APART = 0.1;

/* A residual that is round-off beside any ln phi, which reaches some hundreds in water. */
static const double FINAL_RESIDUAL = 1e-10;

/* Below this separation, round-off hides which way a point faces. */
static const double ALL_BUT_CRITICAL = 1e-3;

static const double LEAST_FRACTION = 1e-300;

bool fgx_wet_solver_init(struct wet_solver *solver, struct sampler *sampler, size_t fixed) {
    size_t count = sampler->components;
    size_t rows = 2 * (count + 1);
    bool has_brine = sampler->model->traits.has_brine;
    solver->sampler = sampler;
    solver->lnphi_n = fgx_sampler_alloc(sampler, count * count, sizeof(double));
    solver->system = fgx_sampler_alloc(sampler, rows * (rows + 2), sizeof(double));
    const struct call_lists lists = {
        {fugax_in("P", &solver->P, FUGAX_BY_CELL), fugax_in("T", &solver->T, FUGAX_BY_CELL),
         fugax_in("n", solver->n, FUGAX_BY_CELL),
         fugax_in(has_brine ? "salinity" : NULL, &solver->salinity, FUGAX_BY_CELL)},
        {fugax_out("V", &solver->V, FUGAX_BY_CELL),
         fugax_out("lnphi", solver->lnphi, FUGAX_BY_CELL),
         fugax_out(fixed == LN_T ? "lnphi_P" : "lnphi_T", solver->slope, FUGAX_BY_CELL),
         fugax_out("lnphi_n", solver->lnphi_n, FUGAX_BY_CELL)}};
    fugax_options options = fugax_default_options();
    fugax_phase last = has_brine ? FUGAX_PHASE_AQUEOUS : FUGAX_PHASE_VAPOR;
    for (options.phase = FUGAX_PHASE_LIQUID; options.phase <= last; options.phase++)
        if (!fgx_prepare(&solver->roots[options.phase], sampler->fluid, FUGAX_TASK_EVAL, 1, &lists,
                         &options, &sampler->error))
            return false;
    return solver->lnphi_n && solver->system;
}

void fgx_wet_solver_release(struct wet_solver *solver) {
    for (size_t k = 0; k <= FUGAX_PHASE_AQUEOUS; k++)
        fgx_prepared_release(&solver->roots[k]);
    free(solver->lnphi_n);
    free(solver->system);
}

double fgx_density_at_volume(const struct model *model, const double *x, double V) {
    return fgx_dot(model->count, x, model->b) / (V + fgx_dot(model->count, x, model->shift));
}

double fgx_wet_separation(size_t components, const struct wet_phase *a, const struct wet_phase *b) {
    double gap = log(a->reduced_density / b->reduced_density);
    double squared = gap * gap;
    for (size_t i = 0; i < components; i++)
        squared +=
            (a->x[i] - b->x[i]) * log((a->x[i] + LEAST_FRACTION) / (b->x[i] + LEAST_FRACTION));
    return sqrt(squared);
}

static double separation_of(const struct model *model, const struct wet_point *point) {
    return fgx_wet_separation(model->count, &point->phases[SATURATED], &point->phases[INCIPIENT]);
}

static size_t roles_of(const struct wet_point *point) {
    return point->has_water ? ROLES : FREE_WATER;
}

static bool evaluate(struct wet_solver *solver, struct wet_point *point, size_t role) {
    const struct model *model = solver->sampler->model;
    struct wet_phase *phase = &point->phases[role];
    uint8_t status = 0;
    solver->T = exp(point->X[LN_T]);
    solver->P = exp(point->X[LN_P]);
    memcpy(solver->n, phase->x, model->count * sizeof(double));
    fgx_prepared_run(&solver->roots[point->roots[role]], 1, &status, &solver->sampler->error);
    phase->reduced_density = fgx_density_at_volume(model, phase->x, solver->V);
    return status < FUGAX_STATUS_NONE;
}

static fugax_phase root_of(const struct model *model, const struct wet_point *point, size_t role) {
    const struct wet_phase *phase = &point->phases[role];
    if (phase->is_aqueous)
        return model->traits.has_brine ? FUGAX_PHASE_AQUEOUS : FUGAX_PHASE_LIQUID;
    double other = point->phases[role == SATURATED ? INCIPIENT : SATURATED].reduced_density;
    bool is_vapor = phase->reduced_density < fmin(other, DENSEST_VAPOR);
    return is_vapor ? FUGAX_PHASE_VAPOR : FUGAX_PHASE_LIQUID;
}

bool fgx_wet_start(struct wet_solver *solver, struct wet_point *point) {
    const struct model *model = solver->sampler->model;
    double lnphi_x[FUGAX_MAX_COMPONENTS];
    for (size_t role = 0; role < roles_of(point); role++)
        point->roots[role] = root_of(model, point, role);
    for (size_t role = 0; role < roles_of(point); role++) {
        if (!evaluate(solver, point, role))
            return false;
        if (role == SATURATED)
            memcpy(lnphi_x, solver->lnphi, model->count * sizeof(double));
        for (size_t i = 0; i < model->count; i++)
            point->ln_K[role][i] = point->z[i] > 0 ? lnphi_x[i] - solver->lnphi[i] : 0;
    }
    return true;
}

/* Lagrange's form. */
void fgx_wet_estimate(const struct model *model, const struct wet_point *known, size_t count,
                      double given, struct wet_point *point) {
    const struct wet_point *last = &known[count - 1];
    size_t fixed = last->fixed;
    size_t free = other_axis(fixed);
    *point = *last;
    point->X[fixed] = given;
    for (size_t role = 0; role < roles_of(point); role++)
        point->roots[role] = root_of(model, point, role);
    for (const struct wet_point *one = known; one < last; one++) {
        double weight = 1;
        for (const struct wet_point *other = known; other <= last; other++)
            if (other != one)
                weight *= (given - other->X[fixed]) / (one->X[fixed] - other->X[fixed]);
        point->X[free] += weight * (one->X[free] - last->X[free]);
        point->beta += weight * (one->beta - last->beta);
        point->rest += weight * (one->rest - last->rest);
        for (size_t role = INCIPIENT; role < roles_of(point); role++)
            for (size_t i = 0; i < model->count; i++)
                point->ln_K[role][i] += weight * (one->ln_K[role][i] - last->ln_K[role][i]);
    }
}

/* A row has a column per unknown, the residual, and a second right-hand side. */
struct system {
    double *matrix;
    size_t count, rows;
    double by_ln_K[FUGAX_MAX_COMPONENTS], by_beta[FUGAX_MAX_COMPONENTS]; /* of ln x, by w's */
    double ln_sums[ROLES];
};

/* The row or column of a component in y's or w's block; at `count`, the block's last. */
static size_t index_of(const struct system *system, size_t role, size_t i) {
    return (role - INCIPIENT) * (system->count + 1) + i;
}

static double *row_of(const struct system *system, size_t index) {
    return system->matrix + index * (system->rows + 2);
}

static void compose(struct system *system, struct wet_point *point) {
    double sums[ROLES] = {0};
    for (size_t i = 0; i < system->count; i++) {
        double K = point->has_water ? bounded_exp(point->ln_K[FREE_WATER][i]) : 1;
        double share = point->has_water ? 1 / (point->rest + point->beta * K) : 1;
        system->by_ln_K[i] = -point->beta * K * share;
        system->by_beta[i] = (1 - K) * share;
        for (size_t role = 0; role < roles_of(point); role++)
            sums[role] += point->phases[role].x[i] =
                point->z[i] * share * bounded_exp(point->ln_K[role][i]);
    }
    for (size_t role = 0; role < roles_of(point); role++) {
        system->ln_sums[role] = log(sums[role]);
        for (size_t i = 0; i < system->count; i++)
            point->phases[role].x[i] /= sums[role];
    }
}

/* Adds sign sum_j slopes_j p_j d(ln p_j) of a phase p to a row. NULL stands for slopes of 1. */
static void add_composition(const struct system *system, const struct wet_point *point, size_t role,
                            double sign, const double *slopes, double *row) {
    for (size_t j = 0; j < system->count; j++) {
        double weight = sign * point->phases[role].x[j] * (slopes ? slopes[j] : 1);
        if (role != SATURATED)
            row[index_of(system, role, j)] += weight;
        if (point->has_water) {
            row[index_of(system, FREE_WATER, j)] += weight * system->by_ln_K[j];
            row[index_of(system, FREE_WATER, system->count)] += weight * system->by_beta[j];
        }
    }
}

/* Adds the phase that was last evaluated to the equations of a block. */
static void add_phase(const struct wet_solver *solver, const struct system *system,
                      const struct wet_point *point, size_t role, size_t block) {
    size_t count = system->count;
    double sign = role == SATURATED ? -1 : 1;
    double scale = point->fixed == LN_T ? solver->P : solver->T;
    for (size_t i = 0; i < count; i++) {
        size_t own = index_of(system, block, i);
        double *row = row_of(system, own);
        if (role == block) {
            row[own] += 1;
            row[system->rows] += point->ln_K[role][i];
        }
        if (point->z[i] > 0) {
            row[system->rows] += sign * solver->lnphi[i];
            row[count] += sign * scale * solver->slope[i];
            add_composition(system, point, role, sign, solver->lnphi_n + i * count, row);
        }
    }
    double *sum = row_of(system, index_of(system, block, count));
    sum[system->rows] += sign * system->ln_sums[role];
    add_composition(system, point, role, sign, NULL, sum);
}

/* The second right-hand side raises ln sum y, which is minus y's tangent-plane distance. */
static bool assemble(struct wet_solver *solver, struct system *system, struct wet_point *point) {
    memset(system->matrix, 0, system->rows * (system->rows + 2) * sizeof(double));
    compose(system, point);
    for (size_t role = 0; role < roles_of(point); role++) {
        if (!evaluate(solver, point, role))
            return false;
        for (size_t block = INCIPIENT; block < roles_of(point); block++)
            if (role == SATURATED || role == block)
                add_phase(solver, system, point, role, block);
    }
    row_of(system, system->count)[system->rows + 1] = 1;
    point->residual = 0;
    for (size_t k = 0; k < system->rows; k++) {
        double residual = fabs(row_of(system, k)[system->rows]);
        if (!isfinite(residual))
            return false;
        point->residual = fmax(point->residual, residual);
    }
    return true;
}

static double step_of(const struct system *system, size_t role, size_t i) {
    return -row_of(system, index_of(system, role, i))[system->rows];
}

/* Takes the solved step, or a part of it, and returns the whole one's largest entry. */
static double advance(const struct system *system, struct wet_point *point) {
    size_t count = system->count;
    size_t free = other_axis(point->fixed);
    double along = step_of(system, INCIPIENT, count);
    double beta = point->has_water ? step_of(system, FREE_WATER, count) : 0;
    double largest = fabs(along);
    double excess = fmax(1, largest / LONGEST_STEPS[free]);
    for (size_t i = 0; i < count; i++) {
        excess = fmax(excess, beta * system->by_beta[i] / MOST_DEPLETION);
        largest = fmax(largest, fabs(beta * system->by_beta[i]));
    }
    point->X[free] += along / excess;
    point->beta += beta / excess;
    point->rest -= beta / excess;
    for (size_t role = INCIPIENT; role < roles_of(point); role++)
        for (size_t i = 0; i < count; i++) {
            point->ln_K[role][i] += step_of(system, role, i) / excess;
            largest = fmax(largest, fabs(step_of(system, role, i)));
        }
    return largest;
}

static bool would_do(const struct model *model, const struct system *system,
                     const struct wet_point *point) {
    const struct wet_phase *y = &point->phases[INCIPIENT];
    const struct phase_marks marks = fgx_phase_marks(model, y->x, y->reduced_density);
    bool faces_outward = separation_of(model, point) < ALL_BUT_CRITICAL ||
                         point->outward * row_of(system, system->count)[system->rows + 1] < 0;
    return faces_outward && point->beta >= 0 && point->rest > 0 && find_aqueous(&marks, 1) == 1;
}

bool fgx_wet_converge(struct wet_solver *solver, struct wet_point *point) {
    const struct model *model = solver->sampler->model;
    struct system system = {.matrix = solver->system,
                            .count = model->count,
                            .rows = (roles_of(point) - 1) * (model->count + 1)};
    struct wet_point iterate = *point;
    double least_separation = 0;
    double step = INFINITY;
    point->residual = INFINITY;
    for (int count = 0; count < MAX_NEWTON_STEPS; count++) {
        if (!assemble(solver, &system, &iterate) || !fgx_solve_two(system.rows, system.matrix))
            return false;
        double separation = separation_of(model, &iterate);
        if (count == 0)
            least_separation = fmin(TRIVIAL_SHARE * separation, CLEARLY_APART);
        if (!(separation > least_separation))
            return false;
        bool is_final = step < FINAL_STEP && iterate.residual < FINAL_RESIDUAL;
        bool is_better = point->residual > fmax(iterate.residual, FINAL_RESIDUAL);
        bool is_fit = would_do(model, &system, &iterate);
        if (is_fit && (is_final || is_better))
            *point = iterate;
        if (is_final)
            return is_fit;
        step = advance(&system, &iterate);
    }
    return false;
}
