/* The envelope: a feed's traced lines, as a curve. */
#include <fugax/boundary.h>

#include <math.h>

#include "boundary/curve.h"
#include "boundary/feed.h"
#include "boundary/guess.h"
#include "boundary/outline.h"

struct drawing {
    const struct curve_request *request;
    struct tracer tracer;
    fugax_curve *curve;
    size_t line;
};

/* The path's highest point with a landmark, or NULL. */
static const struct point *highest(const struct tracer *tracer, enum landmark landmark,
                                   size_t axis) {
    const struct point *best = NULL;
    for (size_t i = 0; i < tracer->count; i++) {
        const struct point *point = path_point(tracer, i);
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
    if (point->X[LN_P] == drawing->tracer.min_ln_P)
        return drawing->request->options.min_P;
    if (point->X[LN_P] == drawing->tracer.max_ln_P)
        return drawing->request->options.max_P;
    return exp(point->X[LN_P]);
}

static struct curve_point describe(const struct drawing *drawing, const struct point *point) {
    const struct solver *solver = &drawing->tracer.solver;
    double *y = solver_vector(solver, 1);
    return (struct curve_point){.line = drawing->line,
                                .kind = fgx_point_kind(solver, point, y),
                                .T = exp(point->X[LN_T]),
                                .P = pressure(drawing, point),
                                .incipient = y};
}

static void add(struct drawing *drawing, const struct point *point, const struct curve_point *row) {
    fgx_curve_add(drawing->curve, row);
    if (shortfall(point))
        fgx_curve_warn_stop(drawing->curve, row->line, row->T, row->P, shortfall(point));
    drawing->line += point->ending != GOES_ON;
}

static void draw_boundary(struct drawing *drawing) {
    struct tracer *tracer = &drawing->tracer;
    bool is_complete = fgx_outline(tracer, drawing->request->z);
    if (tracer->count == 0)
        fgx_curve_warn(drawing->curve, "%s",
                       is_complete ? "the envelope lies wholly below the lowest pressure asked for"
                                   : "no dew point was found at the lowest pressure asked for");
    const struct point *cricondenbar = highest(tracer, P_MAXIMUM, LN_P);
    const struct point *cricondentherm = highest(tracer, T_MAXIMUM, LN_T);
    for (size_t i = 0; i < tracer->count; i++) {
        const struct point *point = path_point(tracer, i);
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
    struct tracer *tracer = &drawing->tracer;
    const fugax_curve_options *options = &drawing->request->options;
    if (!fgx_quality_line(tracer, drawing->request->z, options->vapor_fractions[index]))
        fgx_curve_warn(drawing->curve, "no point was found for vapour fraction %zu of %zu",
                       index + 1, options->vapor_fraction_count);
    for (size_t first = 0; first < tracer->count; first += TEST_BATCH) {
        enum verdict verdicts[TEST_BATCH];
        size_t count = fgx_path_judge(tracer, first, verdicts);
        for (size_t i = 0; i < count; i++) {
            const struct point *point = path_point(tracer, first + i);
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
    drawing->tracer.min_ln_P = log(request->options.min_P);
    drawing->tracer.max_ln_P = log(request->options.max_P);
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
    if (fgx_require_cubic(request->model, "envelope", failure) != FUGAX_OK)
        return;
    struct drawing drawing = {.request = request, .curve = curve};
    if (fgx_tracer_init(&drawing.tracer, request->fluid, 1))
        draw(&drawing);
    *failure = drawing.tracer.solver.sampler.error;
    fgx_tracer_release(&drawing.tracer);
}

fugax_code fugax_envelope(const fugax_fluid *fluid, const double *n,
                          const fugax_curve_options *options, fugax_curve **curve,
                          fugax_error *error) {
    return fgx_make_curve(ENVELOPE, make, fluid, n, options, curve, error);
}
