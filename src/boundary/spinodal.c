/* The spinodal: the limit of stability by rising density, as a curve. */
#include <fugax/boundary.h>

#include <math.h>
#include <stdlib.h>

#include "boundary/curve.h"
#include "boundary/feed.h"
#include "boundary/limit.h"

static const double THINNEST_PACKING = -16;

struct drawing {
    const struct curve_request *request;
    struct limit *limit;
    fugax_curve *curve;
    size_t line;
    bool is_drawing;
    double first_T; /* 0 until the curve has a point */
};

/* Positive where the curve is wanted. It starts at min_P, and ends where it is as cold again: the
 * liquid's limit goes on to great tension. */
static double margin(const struct limit_point *point, const void *context) {
    const struct drawing *drawing = context;
    const fugax_curve_options *options = &drawing->request->options;
    if (drawing->first_T == 0)
        return point->P / options->min_P - 1;
    return fmin(point->T / drawing->first_T - 1, 1 - point->P / options->max_P);
}

static void add(struct drawing *drawing, const struct limit_point *point, fugax_kind kind) {
    fgx_curve_add(drawing->curve, &(struct curve_point){.line = drawing->line,
                                                        .kind = kind,
                                                        .status = point->status,
                                                        .T = point->T,
                                                        .P = point->P,
                                                        .V = point->V * drawing->request->total});
    if (drawing->first_T == 0)
        drawing->first_T = point->T * (1 - 1e-9);
    drawing->is_drawing = true;
}

static void end_line(struct drawing *drawing, const struct limit_point *last, const char *reason) {
    if (reason)
        fgx_curve_warn_stop(drawing->curve, drawing->line, last->T, last->P, reason);
    drawing->line++;
    drawing->is_drawing = false;
}

static void draw_step(struct drawing *drawing) {
    struct limit *limit = drawing->limit;
    if (!limit->has_now) {
        if (drawing->is_drawing)
            end_line(drawing, &limit->before, "no temperature puts a denser state at the limit");
        return;
    }
    struct limit_point edge;
    struct limit_point critical;
    bool is_wanted = margin(&limit->now, drawing) >= 0;
    bool has_edge = fgx_limit_locate(limit, margin, drawing, &edge);
    if (has_edge && is_wanted)
        add(drawing, &edge, FUGAX_KIND_SPINODAL);
    if (drawing->is_drawing && fgx_limit_critical(limit, &critical) &&
        margin(&critical, drawing) >= 0)
        add(drawing, &critical, FUGAX_KIND_CRITICAL);
    if (is_wanted && margin(&limit->now, drawing) >= 0) {
        add(drawing, &limit->now, FUGAX_KIND_SPINODAL);
    } else if (drawing->is_drawing) {
        const struct limit_point *last = has_edge ? &edge : &limit->before;
        if (has_edge && !is_wanted)
            add(drawing, &edge, FUGAX_KIND_SPINODAL);
        bool is_open = limit->now.P > drawing->request->options.max_P;
        end_line(drawing, last, is_open ? STILL_OPEN : NULL);
    }
}

static void draw(struct drawing *drawing) {
    struct limit *limit = drawing->limit;
    fgx_limit_start(limit, -3, 0);
    while (limit->has_now && margin(&limit->now, drawing) > 0 &&
           limit->now.packing > THINNEST_PACKING)
        fgx_limit_start(limit, limit->now.packing - 0.5, limit->now.T);
    /* Steps are shortest around the critical density, where the curve turns. */
    while (fgx_limit_advance(limit, 0.04 + 0.015 * fabs(limit->now.packing + 1)))
        draw_step(drawing);
    if (drawing->is_drawing)
        end_line(drawing, &limit->now, "its volume has all but reached the covolume");
    if (fugax_curve_points(drawing->curve) == 0)
        fgx_curve_warn(drawing->curve, "no limit of stability lies above the lowest pressure");
}

static void make(const struct curve_request *request, fugax_curve *curve, fugax_error *failure) {
    if (fgx_require_one_equation(request->model, "spinodal", failure) != FUGAX_OK)
        return;
    struct sampler sampler;
    struct drawing drawing = {.request = request, .curve = curve};
    if (fgx_sampler_init(&sampler, request->fluid, FUGAX_BLOCK))
        drawing.limit = fgx_limit_create(&sampler);
    if (drawing.limit && fgx_limit_set_feed(drawing.limit, request->z))
        draw(&drawing);
    else
        fgx_curve_warn(curve, "the model has no meaning for these amounts");
    *failure = sampler.error;
    free(drawing.limit);
    fgx_sampler_release(&sampler);
}

fugax_code fugax_spinodal(const fugax_fluid *fluid, const double *n,
                          const fugax_curve_options *options, fugax_curve **curve,
                          fugax_error *error) {
    return fgx_make_curve(SPINODAL, make, fluid, n, options, curve, error);
}
