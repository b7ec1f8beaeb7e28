/* Flashes scan the free axis from the outside in, for an interval in which the phases other than
 * the aqueous one grow from none or one to more, or in which the one turns from vapour to liquid or
 * back, as a narrow boiler does. Newton's method starts from the phases at its ends, and the
 * interval is divided until that succeeds. A point counts if a flash just outside confirms it. */
#include "boundary/saturation/wet_search.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "boundary/equilibrium/newton.h"
#include "boundary/saturation/wet_point.h"

enum { LANES = FUGAX_BLOCK };

/* The scan's steps in ln T and ln P. Below LOW_SCAN_P a feed splits over a wide range, or else
 * turns from vapour to liquid, so long steps miss nothing. */
static const double STRIDES[] = {0.03, 0.3};
static const double LOW_STRIDE = 3;
static const double LOW_SCAN_P = 1e5;

/* Its range: of P in Pa, and of T over the feed's lowest and highest Tc. */
static const double LOWEST_SCAN_P = 1e-25;
static const double COLDEST_SCAN = 0.2;
static const double HOTTEST_SCAN = 1.5;

/* Far below the T to which it was fitted, a brine's model makes phases that mean nothing. */
static const double COLDEST_EXTRAPOLATION = 0.75;

/* A smaller change of b/v across an interval is taken for the smooth one of a single phase. */
static const double LEAST_JUMP = 0.01;

/* An interval this short in ln T or ln P is below what the flash resolves. */
static const double CLOSED_INTERVAL = 1e-8;

/* The confirming flash lies this far outside, enough to overcome its threshold for a split. Its
 * phase must lie within a share of the way from x to y. */
static const double NUDGE = 1e-6;
static const double SAME_PHASE_SHARE = 0.3;

/* Phases at places that close, or as close as that flash, are the same below this separation. */
static const double SAME_PHASE = 1e-4;

/* Near a cricondentherm or cricondenbar the scan may step over the whole split. So a point is
 * also sought this much lower in the given ln T or ln P, and followed up from there. */
static const double RETREATS[] = {0.03, 0.2};
static const double FIRST_ADVANCE = 1e-3;
static const double SHORTEST_ADVANCE = 1e-8;
enum { MAX_ADVANCES = 200 };

/* Too near a critical point for Newton's method, a cubic through points on both sides serves. They
 * are spaced by the first of these in the given ln T or ln P that clears the critical point. */
static const double SPACINGS[] = {2e-4, 6e-4, 2e-3};

/* The flash's outputs for one name of phase. */
static const struct {
    const char *fraction, *Z, *x;
} OUTPUTS[FUGAX_MAX_PHASES] = {{"aqueous.fraction", "aqueous.Z", "aqueous.x"},
                               {"vapor.fraction", "vapor.Z", "vapor.x"},
                               {"liquid.fraction", "liquid.Z", "liquid.x"},
                               {"liquid2.fraction", "liquid2.Z", "liquid2.x"}};
enum { AQUEOUS, FIRST_OTHER };

struct wet_search {
    struct wet_solver solver;
    struct wet_point point;
    bool is_in_doubt; /* a flash of the scan failed where it might hide a point */

    struct prepared flash;
    size_t names; /* of OUTPUTS, that the fluid can have */
    uint8_t status[LANES];
    double T[LANES], P[LANES], z[FUGAX_MAX_COMPONENTS];
    double fraction[FUGAX_MAX_PHASES][LANES], Z[FUGAX_MAX_PHASES][LANES];
    double x[FUGAX_MAX_PHASES][LANES * FUGAX_MAX_COMPONENTS];
};

/* What a flash found at a place, which is ln T or ln P times `outward`. */
struct sighting {
    double place;
    bool is_known, has_failed; /* neither, where the model has no answer */
    size_t others;             /* phases other than the aqueous one */
    double reduced_density;    /* of the last of them */
};

static const struct model *model_of(const struct wet_search *search) {
    return search->solver.sampler->model;
}

static bool prepare_flash(struct wet_search *search, struct sampler *sampler) {
    const struct model *model = sampler->model;
    struct call_lists lists = {.inputs = {fugax_in("P", search->P, FUGAX_BY_CELL),
                                          fugax_in("T", search->T, FUGAX_BY_CELL),
                                          fugax_in("n", search->z, FUGAX_UNIFORM),
                                          fugax_in(model->traits.has_brine ? "salinity" : NULL,
                                                   &search->solver.salinity, FUGAX_UNIFORM)}};
    search->names = FUGAX_MAX_PHASES - !has_liquid2_name(model, FUGAX_MAX_PHASES);
    for (size_t k = 0; k < search->names; k++) {
        lists.outputs[3 * k] = fugax_out(OUTPUTS[k].fraction, search->fraction[k], FUGAX_BY_CELL);
        lists.outputs[3 * k + 1] = fugax_out(OUTPUTS[k].Z, search->Z[k], FUGAX_BY_CELL);
        lists.outputs[3 * k + 2] = fugax_out(OUTPUTS[k].x, search->x[k], FUGAX_BY_CELL);
    }
    fugax_options options = fugax_default_options();
    options.max_phases = FUGAX_MAX_PHASES;
    return fgx_prepare(&search->flash, sampler->fluid, FUGAX_TASK_FLASH, LANES, &lists, &options,
                       &sampler->error);
}

struct wet_search *fgx_wet_search_create(struct sampler *sampler, size_t fixed) {
    struct wet_search *search = fgx_sampler_alloc(sampler, 1, sizeof *search);
    if (!search || !fgx_wet_solver_init(&search->solver, sampler, fixed) ||
        !prepare_flash(search, sampler)) {
        fgx_wet_search_free(search);
        return NULL;
    }
    search->point.fixed = fixed;
    search->point.z = search->z;
    return search;
}

void fgx_wet_search_free(struct wet_search *search) {
    if (search) {
        fgx_prepared_release(&search->flash);
        fgx_wet_solver_release(&search->solver);
    }
    free(search);
}

static bool is_present(const struct wet_search *search, size_t lane, size_t name) {
    return search->fraction[name][lane] > 0;
}

static void read_phase(const struct wet_search *search, size_t lane, size_t name,
                       struct wet_phase *phase) {
    const struct model *model = model_of(search);
    double V = search->Z[name][lane] * FUGAX_GAS_CONSTANT * search->T[lane] / search->P[lane];
    memcpy(phase->x, search->x[name] + lane * model->count, model->count * sizeof(double));
    phase->reduced_density = fgx_density_at_volume(model, phase->x, V);
    phase->is_aqueous = name == AQUEOUS;
}

/* Flashes at the places of up to LANES sightings, and fills in the rest of them. */
static void look(struct wet_search *search, struct sighting *sightings, size_t count) {
    const struct wet_point *point = &search->point;
    double *const axes[] = {search->T, search->P};
    for (size_t lane = 0; lane < count; lane++) {
        axes[point->fixed][lane] = exp(point->X[point->fixed]);
        axes[other_axis(point->fixed)][lane] = exp(point->outward * sightings[lane].place);
    }
    fgx_prepared_run(&search->flash, count, search->status, &search->solver.sampler->error);
    for (size_t lane = 0; lane < count; lane++) {
        struct sighting *seen = &sightings[lane];
        struct wet_phase phase;
        seen->is_known = search->status[lane] < FUGAX_STATUS_NONE;
        seen->others = 0;
        seen->has_failed = search->status[lane] > FUGAX_STATUS_NONE;
        for (size_t name = FIRST_OTHER; name < search->names; name++)
            if (is_present(search, lane, name)) {
                read_phase(search, lane, name, &phase);
                seen->reduced_density = phase.reduced_density;
                seen->others++;
            }
    }
}

/* Of a lane's phases from the name `first` on, reads the one nearest to `like` (for a `sign` of -1)
 * or furthest from it (1). Returns their separation. */
static double choose_phase(const struct wet_search *search, size_t lane, size_t first,
                           const struct wet_phase *like, double sign, struct wet_phase *chosen) {
    double best = -INFINITY;
    struct wet_phase phase;
    for (size_t name = first; name < search->names; name++) {
        if (!is_present(search, lane, name))
            continue;
        read_phase(search, lane, name, &phase);
        double score = sign * fgx_wet_separation(model_of(search)->count, like, &phase);
        if (score > best) {
            best = score;
            *chosen = phase;
        }
    }
    return sign * best;
}

static double place_of(const struct wet_point *point) {
    return point->outward * point->X[other_axis(point->fixed)];
}

/* Whether just outside the point the feed has its phases x and w, and no others. */
static bool is_confirmed(struct wet_search *search) {
    const struct wet_point *point = &search->point;
    const struct wet_phase *x = &point->phases[SATURATED];
    struct sighting outside = {.place = place_of(point) + NUDGE};
    struct wet_phase nearest;
    look(search, &outside, 1);
    double separation = fgx_wet_separation(model_of(search)->count, x, &point->phases[INCIPIENT]);
    return outside.is_known && outside.others == !x->is_aqueous &&
           is_present(search, 0, AQUEOUS) == (point->has_water || x->is_aqueous) &&
           choose_phase(search, 0, AQUEOUS, x, -1, &nearest) <
               SAME_PHASE_SHARE * fmin(separation, 1) + SAME_PHASE;
}

/* Starts the point from the flashes at both ends of an interval, in lanes 0 (outer) and 1. */
static bool start_between(struct wet_search *search, const struct sighting ends[2]) {
    struct wet_point *point = &search->point;
    struct wet_phase outer;
    point->has_water = ends[0].others > 0 && is_present(search, 0, AQUEOUS);
    point->beta = point->has_water ? search->fraction[AQUEOUS][0] : 0;
    for (size_t name = 0; name < search->names; name++)
        if (is_present(search, 0, name)) {
            read_phase(search, 0, name, &outer);
            point->rest = search->fraction[name][0];
        }
    if (point->has_water)
        read_phase(search, 0, AQUEOUS, &point->phases[FREE_WATER]);
    point->phases[SATURATED] = outer;
    if (ends[0].others > 0 && ends[1].others > 1)
        choose_phase(search, 1, FIRST_OTHER, &outer, -1, &point->phases[SATURATED]);
    choose_phase(search, 1, FIRST_OTHER, &outer, 1, &point->phases[INCIPIENT]);
    point->X[other_axis(point->fixed)] = point->outward * ends[1].place;
    return fgx_wet_start(&search->solver, point);
}

/* Whether lane 1 has the phases of lane 0, as where the aqueous one merely loses its name. */
static bool has_same_phases(const struct wet_search *search) {
    struct wet_phase inner;
    struct wet_phase outer;
    for (size_t name = 0; name < search->names; name++)
        if (is_present(search, 1, name)) {
            read_phase(search, 1, name, &inner);
            if (choose_phase(search, 0, AQUEOUS, &inner, -1, &outer) > SAME_PHASE)
                return false;
        }
    return true;
}

static bool is_unsplit(const struct sighting *seen) {
    return seen->is_known && seen->others <= 1;
}

static bool may_hold_point(const struct sighting *outer, const struct sighting *inner) {
    if (outer->others == 1 && inner->others == 1)
        return (outer->reduced_density < DENSE) != (inner->reduced_density < DENSE) &&
               fabs(outer->reduced_density - inner->reduced_density) > LEAST_JUMP;
    return outer->others <= 1 && inner->others > outer->others;
}

static fugax_status solve_between(struct wet_search *search, struct sighting ends[2]);

/* Goes on inward from the `last` known sighting, over others. NONE if they pass no point. `last`
 * inherits the failures that follow it, which matter unless the feed is split on both sides. */
static fugax_status pass(struct wet_search *search, struct sighting *last,
                         const struct sighting *sightings, size_t count) {
    for (const struct sighting *next = sightings; next < sightings + count; next++) {
        last->has_failed = last->has_failed || next->has_failed;
        if (last->has_failed && (is_unsplit(last) || is_unsplit(next)))
            search->is_in_doubt = true;
        if (!next->is_known)
            continue;
        if (last->is_known && may_hold_point(last, next)) {
            fugax_status status = solve_between(search, (struct sighting[]){*last, *next});
            if (status != FUGAX_STATUS_NONE)
                return status;
        }
        *last = *next;
    }
    return FUGAX_STATUS_NONE;
}

/* Each call divides the interval by nine, which bounds the recursion. */
static fugax_status solve_between(struct wet_search *search, struct sighting ends[2]) {
    struct wet_point *point = &search->point;
    double width = ends[0].place - ends[1].place;
    bool is_closed = width < CLOSED_INTERVAL;
    look(search, ends, 2);
    if (!ends[0].is_known || !ends[1].is_known)
        return FUGAX_STATUS_NOT_CONVERGED;
    bool is_renamed = is_closed && has_same_phases(search);
    if (start_between(search, ends) && fgx_wet_converge(&search->solver, point) &&
        place_of(point) > ends[1].place - CLOSED_INTERVAL && is_confirmed(search))
        return search->status[0];
    if (is_closed)
        return is_renamed ? FUGAX_STATUS_NONE : FUGAX_STATUS_NOT_CONVERGED;
    struct sighting sightings[LANES + 1];
    bool sees_any = false;
    for (size_t k = 0; k < LANES; k++)
        sightings[k].place = ends[0].place - width * (double)(k + 1) / (LANES + 1);
    look(search, sightings, LANES);
    for (size_t k = 0; k < LANES; k++)
        sees_any = sees_any || sightings[k].is_known;
    sightings[LANES] = ends[1];
    return sees_any ? pass(search, &ends[0], sightings, LANES + 1) : FUGAX_STATUS_NOT_CONVERGED;
}

static void find_range(const struct wet_search *search, double range[2]) {
    const struct model *model = model_of(search);
    double lowest = INFINITY;
    double highest = 0;
    for (size_t i = 0; i < model->count; i++)
        if (search->z[i] > 0) {
            lowest = fmin(lowest, COLDEST_SCAN * model->Tc[i]);
            highest = fmax(highest, HOTTEST_SCAN * model->Tc[i]);
        }
    if (model->traits.has_fitted_range)
        lowest = fmax(lowest, COLDEST_EXTRAPOLATION * model->traits.range.least_T);
    bool scans_P = search->point.fixed == LN_T;
    range[0] = log(scans_P ? LOWEST_SCAN_P : lowest);
    range[1] = log(scans_P ? HIGHEST_PRESSURE : highest);
}

static double stride_from(const struct wet_point *point, double place) {
    double long_end = point->outward * place + (point->outward < 0 ? LOW_STRIDE : 0);
    return point->fixed == LN_T && long_end < log(LOW_SCAN_P) ? LOW_STRIDE
                                                              : STRIDES[other_axis(point->fixed)];
}

static fugax_status scan(struct wet_search *search, double given) {
    struct wet_point *point = &search->point;
    double range[2];
    find_range(search, range);
    double place = point->outward * range[point->outward > 0];
    double end = point->outward * range[point->outward < 0];
    struct sighting last = {.is_known = false};
    fugax_status status = FUGAX_STATUS_NONE;
    point->X[point->fixed] = given;
    while (status == FUGAX_STATUS_NONE && place > end) {
        struct sighting sightings[LANES];
        size_t count = 0;
        do {
            sightings[count++] = (struct sighting){.place = place};
            place -= stride_from(point, place);
        } while (count < LANES && place > end);
        look(search, sightings, count);
        bool starts_at_lowest_P = !last.is_known && point->fixed == LN_T && point->outward < 0;
        if (starts_at_lowest_P && sightings->is_known && sightings->others > 1)
            return FUGAX_STATUS_NOT_CONVERGED;
        status = pass(search, &last, sightings, count);
    }
    if (last.has_failed && !last.is_known)
        search->is_in_doubt = true;
    return status;
}

/* Moves the point up its line to a given value, if the line gets there. Steps along the secant grow
 * as they succeed, and so pass a critical point. */
static bool follow(struct wet_search *search, double given) {
    struct wet_point *point = &search->point;
    struct wet_point known[2] = {*point, *point};
    size_t count = 1;
    double step = FIRST_ADVANCE;
    for (int tries = 0; tries < MAX_ADVANCES && step > SHORTEST_ADVANCE; tries++) {
        double from = known[1].X[point->fixed];
        double to = fmin(from + step, given);
        fgx_wet_estimate(model_of(search), known + 2 - count, count, to, point);
        if (!fgx_wet_converge(&search->solver, point)) {
            step = (to - from) / 2;
            continue;
        }
        if (to == given)
            return is_confirmed(search);
        known[0] = known[1];
        known[1] = *point;
        count = 2;
        step *= 2;
    }
    return false;
}

static bool interpolate(struct wet_search *search, double given, double spacing) {
    static const double offsets[] = {-1, 1, -2, 2};
    enum { COUNT = sizeof offsets / sizeof *offsets };
    struct wet_point known[COUNT];
    for (size_t k = 0; k < COUNT; k++) {
        if (scan(search, given + offsets[k] * spacing) >= FUGAX_STATUS_NONE)
            return false;
        known[k] = search->point;
        if (known[k].has_water != known->has_water)
            return false;
    }
    fgx_wet_estimate(model_of(search), known, COUNT, given, &search->point);
    fgx_wet_converge(&search->solver, &search->point);
    return search->point.residual < MOST_RESIDUAL && is_confirmed(search);
}

static fugax_status find_point(struct wet_search *search, double given) {
    search->is_in_doubt = false;
    fugax_status status = scan(search, given);
    bool is_in_doubt = search->is_in_doubt;
    if (status < FUGAX_STATUS_NONE)
        return status;
    for (size_t k = 0; status != FUGAX_STATUS_NONE && k < sizeof SPACINGS / sizeof *SPACINGS; k++)
        if (interpolate(search, given, SPACINGS[k]))
            return search->status[0];
    if (scan(search, given - RETREATS[search->point.fixed]) < FUGAX_STATUS_NONE &&
        follow(search, given))
        return search->status[0];
    return is_in_doubt ? FUGAX_STATUS_NOT_CONVERGED : status;
}

struct answer fgx_wet_saturation(struct wet_search *search, const double *z, double salinity,
                                 double given, double outward) {
    const struct model *model = model_of(search);
    struct wet_point *point = &search->point;
    bool is_pure = fgx_is_pure(model->count, z);
    double towards_liquid = point->fixed == LN_T ? 1 : -1;
    memcpy(search->z, z, model->count * sizeof *z);
    search->solver.salinity = salinity;
    point->outward = is_pure ? towards_liquid : outward;
    struct answer answer = {.status = find_point(search, log(given))};
    if (answer.status >= FUGAX_STATUS_NONE)
        return answer;
    answer.T = point->fixed == LN_T ? given : exp(point->X[LN_T]);
    answer.P = point->fixed == LN_P ? given : exp(point->X[LN_P]);
    answer.incipient = point->phases[INCIPIENT].x;
    struct phase_marks marks[2];
    for (size_t role = SATURATED; role <= INCIPIENT; role++)
        marks[role] =
            fgx_phase_marks(model, point->phases[role].x, point->phases[role].reduced_density);
    marks[SATURATED].water_share = point->phases[SATURATED].is_aqueous;
    answer.kind = is_pure ? FUGAX_KIND_PURE : fgx_kind_of(model, FUGAX_MAX_PHASES, answer.T, marks);
    return answer;
}
