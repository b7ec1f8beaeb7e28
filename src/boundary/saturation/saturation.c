/* Saturation points. Most are found by a direct search. The feed's whole envelope decides the rest:
 * those near a critical point or an extreme, and those that do not exist. */
#include <fugax/boundary.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "boundary/cells.h"
#include "boundary/envelope/envelope.h"
#include "boundary/equilibrium/search.h"
#include "boundary/feed.h"
#include "boundary/saturation/wet_search.h"
#include "error.h"

static const double COARSENESS = 2.5; /* no one plots these envelopes */

/* A bubble point that Wilson puts below this may lie below an envelope from LOW_PRESSURE. */
static const double LOW_BUBBLE_POINT = 5 * LOW_PRESSURE;

/* A feed may condense or boil up to this multiple of Li's temperature. It is safely a gas or a
 * liquid beyond these reduced densities. */
static const double WARMEST_SPLIT = 1.2;
static const double THIN_GAS = 0.1;
static const double DENSE_LIQUID = 0.3;

/* In ln T or ln P: a crossing no further out than this is the point that was found already. */
static const double SAME_POINT = 1e-6;

struct chunk {
    struct path path;
    const struct request *request;
    const struct array *given;
    size_t axis;
    double outward;
    double *feeds;
    void *points;
    struct wet_search *wet; /* NULL unless a phase may be aqueous */

    /* The feed whose boundary the path holds, which the next cell may well share. */
    const double *traced_feed;
    bool is_complete;
};

static bool expands_outward(const struct chunk *chunk) {
    return (chunk->axis == LN_P) == (chunk->outward > 0);
}

static void trace(struct chunk *chunk, const double *z, double min_P) {
    struct path *path = &chunk->path;
    if (chunk->traced_feed && log(min_P) == path->min_ln_P &&
        memcmp(z, chunk->traced_feed, chunk->request->model->count * sizeof *z) == 0)
        return;
    path->min_ln_P = log(min_P);
    path->max_ln_P = log(HIGHEST_PRESSURE);
    path->coarseness = COARSENESS;
    chunk->is_complete = fgx_trace_envelope(path, z);
    chunk->traced_feed = z;
}

/* The lower a boundary starts, the more it costs. A dew point must lie above its start, and a
 * bubble point is expected about where Wilson's correlation puts it. */
static fugax_status cross_envelope(struct chunk *chunk, const struct search *search,
                                   struct point *crossing) {
    static const double starts[] = {LOW_PRESSURE, 1, 1e-20}; /* Pa */
    const double *z = search->point->z;
    bool seeks_dew = expands_outward(chunk) || fgx_is_pure(chunk->request->model->count, z);
    double bubble_ln_P = chunk->axis == LN_P ? search->given : search->start;
    size_t first = !seeks_dew && bubble_ln_P < log(LOW_BUBBLE_POINT);
    for (size_t k = first; k < sizeof starts / sizeof *starts; k++) {
        trace(chunk, z, starts[k]);
        if (chunk->path.count == 0)
            break;
        if (seeks_dew && search->given <= chunk->path.dew_start[chunk->axis])
            continue;
        fugax_status status = fgx_envelope_crossing(&chunk->path, chunk->axis, search->given,
                                                    chunk->outward, crossing);
        if (status != FUGAX_STATUS_NONE || (chunk->is_complete && !search->bracketed))
            return status;
        break;
    }
    return FUGAX_STATUS_NOT_CONVERGED;
}

/* Whether the feed, going outward from a saturation point, has yet to pass its critical density at
 * a temperature where it might split again. */
static bool may_split_again(const struct chunk *chunk, const struct point *point) {
    const struct model *model = chunk->request->model;
    if (fgx_is_pure(model->count, point->z))
        return false;
    double density = fgx_reduced_density(model, point->z, point->X[LN_FREE]);
    bool is_cold = exp(point->X[LN_T]) < WARMEST_SPLIT * fgx_pseudocritical_T(model, point->z);
    if (expands_outward(chunk))
        return density > (is_cold ? THIN_GAS : chunk->axis == LN_T ? DENSE : 1);
    return density < DENSE_LIQUID && (is_cold || chunk->axis == LN_P);
}

static fugax_status choose_outermost(struct chunk *chunk, const struct search *search) {
    struct point *point = search->point;
    if (search->found && !may_split_again(chunk, point))
        return FUGAX_STATUS_OK;
    struct point *crossing = spare_point(&chunk->path, SPARE_START);
    fugax_status status = cross_envelope(chunk, search, crossing);
    size_t free = other_axis(chunk->axis);
    if (status == FUGAX_STATUS_OK &&
        (!search->found || chunk->outward * (crossing->X[free] - point->X[free]) > SAME_POINT))
        fgx_point_copy(&chunk->path.solver, point, crossing);
    return search->found ? FUGAX_STATUS_OK : status;
}

static void finish(struct chunk *chunk, const struct search *search, size_t cell) {
    double y[FUGAX_MAX_COMPONENTS];
    struct answer answer = {.status = choose_outermost(chunk, search)};
    if (answer.status == FUGAX_STATUS_OK) {
        const struct solver *solver = &chunk->path.solver;
        double given = array_get(chunk->given, cell, 0);
        double sought = exp(search->point->X[other_axis(chunk->axis)]);
        answer.T = chunk->axis == LN_T ? given : sought;
        answer.P = chunk->axis == LN_T ? sought : given;
        answer.kind = fgx_point_kind(solver, search->point, y);
        answer.incipient = y;
    }
    fgx_write_answer(chunk->request, cell, &answer);
}

/* Pure water needs the wet search only if its liquid follows an equation of its own. */
static bool is_wet(const struct chunk *chunk, const double *z) {
    const struct model *model = chunk->request->model;
    return chunk->wet && z[model->water] > 0 &&
           (model->traits.has_brine || !fgx_is_pure(model->count, z));
}

static double salinity_of(const struct request *request, size_t cell) {
    return request->given[IN_SALINITY] ? array_get(&request->inputs[IN_SALINITY], cell, 0)
                                       : request->model->salinity;
}

static void solve_cells(struct chunk *chunk, size_t begin, size_t end, double *feeds,
                        void *points) {
    struct solver *solver = &chunk->path.solver;
    struct search searches[MAX_SEARCHES];
    size_t cells[MAX_SEARCHES];
    size_t count = 0;
    for (size_t cell = begin; cell < end; cell++) {
        double *z = feeds + count * solver->sampler.components;
        double given = log(array_get(chunk->given, cell, 0));
        double salinity = salinity_of(chunk->request, cell);
        if (isnan(fgx_read_feed(chunk->request, cell, z)) || !isfinite(given) ||
            !isfinite(salinity) || salinity < 0) {
            fgx_write_answer(chunk->request, cell,
                             &(struct answer){.status = FUGAX_STATUS_BAD_INPUT});
            continue;
        }
        if (is_wet(chunk, z)) {
            const struct answer answer = fgx_wet_saturation(
                chunk->wet, z, salinity, array_get(chunk->given, cell, 0), chunk->outward);
            fgx_write_answer(chunk->request, cell, &answer);
            continue;
        }
        struct point *point = point_at(solver, points, count);
        point->z = z;
        point->fixed = chunk->axis;
        point->X[chunk->axis] = given;
        searches[count] = (struct search){.point = point, .outward = chunk->outward};
        cells[count++] = cell;
    }
    fgx_search(solver, searches, count);
    for (size_t i = 0; i < count; i++)
        finish(chunk, &searches[i], cells[i]);
}

static fugax_code check(const fugax_fluid *fluid, const struct request *request,
                        fugax_error *error) {
    (void)fluid;
    if (request->model->traits.has_brine && request->options.max_phases < 3)
        return fgx_fail(error, FUGAX_ERROR_UNSUPPORTED,
                        "Soreide-Whitson (SW) with water has saturation points only beside its "
                        "brine: allow three phases with max_phases (--max-phases 3)");
    return fgx_require_boiling(request->model, "saturation points", error);
}

static struct chunking plan(const struct request *request) {
    return (struct chunking){request->cells < MAX_SEARCHES ? request->cells : MAX_SEARCHES,
                             sizeof(struct chunk)};
}

static fugax_code prepare(const fugax_fluid *fluid, const struct request *request, void *workspace,
                          fugax_error *error) {
    struct chunk *chunk = workspace;
    *chunk = (struct chunk){.request = request,
                            .given = &request->inputs[request->given[IN_T] ? IN_T : IN_P],
                            .axis = request->given[IN_T] ? LN_T : LN_P,
                            .outward = request->options.branch == FUGAX_BRANCH_UPPER ? 1 : -1};
    struct solver *solver = &chunk->path.solver;
    size_t count = plan(request).cells;
    if (fgx_path_init(&chunk->path, fluid, count)) {
        chunk->feeds =
            fgx_sampler_alloc(&solver->sampler, count * request->model->count, sizeof(double));
        chunk->points = fgx_sampler_alloc(&solver->sampler, count, solver->point_bytes);
        if (has_aqueous_name(request->model, request->options.max_phases))
            chunk->wet = fgx_wet_search_create(&solver->sampler, chunk->axis);
    }
    return sampler_take_error(&solver->sampler, error);
}

static fugax_code run(const struct request *request, size_t begin, size_t end, void *workspace,
                      fugax_error *error) {
    (void)request;
    struct chunk *chunk = workspace;
    chunk->traced_feed = NULL;
    memset(chunk->points, 0, (end - begin) * chunk->path.solver.point_bytes);
    solve_cells(chunk, begin, end, chunk->feeds, chunk->points);
    return sampler_take_error(&chunk->path.solver.sampler, error);
}

static void release(void *workspace) {
    struct chunk *chunk = workspace;
    fgx_wet_search_free(chunk->wet);
    free(chunk->points);
    free(chunk->feeds);
    fgx_path_release(&chunk->path);
}

const struct boundary_solver fgx_saturation_solver = {check, plan, prepare, run, release};
