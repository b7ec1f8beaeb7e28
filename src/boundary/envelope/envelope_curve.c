/* The envelope: a feed's traced lines, as a curve. */
#include <fugax/boundary.h>

#include <math.h>

#include "boundary/curve.h"
#include "boundary/envelope/envelope.h"
#include "boundary/feed.h"

struct drawing {
    const struct curve_request *request;
    struct path path;
    fugax_curve *curve;
    size_t line;
    double incipient[FUGAX_MAX_COMPONENTS]; /* of the row last described */
};

/* The path's highest point with a landmark, or NULL. */
static const struct point *highest(const struct path *path, enum landmark landmark, size_t axis) {
    const struct point *best = NULL;
    for (size_t i = 0; i < path->count; i++) {
        const struct point *point = path_point(path, i);
        if (point->landmark == landmark && !point->metastable &&
            (!best || point->X[axis] > best->X[axis]))
            best = point;
    }
    return best;
}

/* Why a line that ends at a point falls short, or NULL if it does not. */
static const char *shortfall(const struct point *point) {
    switch (point->ending) {
    case AT_MAX_P:
        return STILL_OPEN;
    case AT_MIN_T:
        return "it is colder than a tenth of every critical temperature";
    case STALLED:
        return "no equilibrium was found that continues it";
    default:
        return NULL;
    }
}

/* A point at a limit gets the very number that was asked for. */
static double pressure(const struct drawing *drawing, const struct point *point) {
    if (point->X[LN_P] == drawing->path.min_ln_P)
        return drawing->request->options.min_P;
    if (point->X[LN_P] == drawing->path.max_ln_P)
        return drawing->request->options.max_P;
    return exp(point->X[LN_P]);
}

static struct curve_point describe(struct drawing *drawing, const struct point *point) {
    const struct solver *solver = &drawing->path.solver;
    return (struct curve_point){.line = drawing->line,
                                .kind = fgx_point_kind(solver, point, drawing->incipient),
                                .T = exp(point->X[LN_T]),
                                .P = pressure(drawing, point),
                                .incipient = drawing->incipient};
}

static void add(struct drawing *drawing, const struct point *point, const struct curve_point *row) {
    fgx_curve_add(drawing->curve, row);
    if (shortfall(point))
        fgx_curve_warn_stop(drawing->curve, row->line, row->T, row->P, shortfall(point));
    drawing->line += point->ending != GOES_ON;
}

static void draw_boundary(struct drawing *drawing) {
    struct path *path = &drawing->path;
    bool is_complete = fgx_trace_envelope(path, drawing->request->z);
    if (path->count == 0)
        fgx_curve_warn(drawing->curve, "%s",
                       is_complete ? "the envelope lies wholly below the lowest pressure asked for"
                                   : "no dew point was found at the lowest pressure asked for");
    const struct point *cricondenbar = highest(path, P_MAXIMUM, LN_P);
    const struct point *cricondentherm = highest(path, T_MAXIMUM, LN_T);
    for (size_t i = 0; i < path->count; i++) {
        const struct point *point = path_point(path, i);
        if (point->metastable)
            continue;
        struct curve_point row = describe(drawing, point);
        row.vapor_fraction = row.kind == FUGAX_KIND_DEW;
        if (row.kind == FUGAX_KIND_PURE || point->landmark == CRITICAL_POINT)
            row.vapor_fraction = 0.5;
        if (point->landmark == CRITICAL_POINT)
            row.kind = FUGAX_KIND_CRITICAL;
        else if (point == cricondenbar)
            row.kind = FUGAX_KIND_CRICONDENBAR;
        else if (point == cricondentherm)
            row.kind = FUGAX_KIND_CRICONDENTHERM;
        add(drawing, point, &row);
    }
}

static void draw_quality_line(struct drawing *drawing, size_t index) {
    struct path *path = &drawing->path;
    const fugax_curve_options *options = &drawing->request->options;
    if (!fgx_trace_quality_line(path, drawing->request->z, options->vapor_fractions[index]))
        fgx_curve_warn(drawing->curve, "no point was found for vapour fraction %zu of %zu",
                       index + 1, options->vapor_fraction_count);
    for (size_t first = 0; first < path->count; first += TEST_BATCH) {
        enum verdict verdicts[TEST_BATCH];
        size_t count = fgx_path_test_stability(path, first, verdicts);
        for (size_t i = 0; i < count; i++) {
            const struct point *point = path_point(path, first + i);
            struct curve_point row = describe(drawing, point);
            row.kind = FUGAX_KIND_QUALITY;
            row.vapor_fraction = point->beta;
            row.status = verdicts[i] == STABLE ? FUGAX_STATUS_OK : FUGAX_STATUS_THIRD_PHASE;
            add(drawing, point, &row);
        }
    }
}

static void draw(struct drawing *drawing) {
    const struct curve_request *request = drawing->request;
    drawing->path.min_ln_P = log(request->options.min_P);
    drawing->path.max_ln_P = log(request->options.max_P);
    draw_boundary(drawing);
    size_t lines = request->options.vapor_fraction_count;
    if (lines > 0 && fgx_is_pure(request->model->count, request->z)) {
        fgx_curve_warn(drawing->curve, "a pure fluid has every vapour fraction on its one line");
        return;
    }
    for (size_t index = 0; index < lines; index++)
        draw_quality_line(drawing, index);
}

static void make(const struct curve_request *request, fugax_curve *curve, fugax_error *failure) {
    if (fgx_require_boiling(request->model, "envelope", failure) != FUGAX_OK ||
        fgx_require_one_equation(request->model, "envelope", failure) != FUGAX_OK)
        return;
    struct drawing drawing = {.request = request, .curve = curve};
    if (fgx_path_init(&drawing.path, request->fluid, 1))
        draw(&drawing);
    *failure = drawing.path.solver.sampler.error;
    fgx_path_release(&drawing.path);
}

fugax_code fugax_envelope(const fugax_fluid *fluid, const double *n,
                          const fugax_curve_options *options, fugax_curve **curve,
                          fugax_error *error) {
    return fgx_make_curve(ENVELOPE, make, fluid, n, options, curve, error);
}
