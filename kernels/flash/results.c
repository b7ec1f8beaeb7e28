#include "results.h"

#include "kernels/eos/ideal_gas.h"
#include "kernels/eos/properties.h"
#include "labels.h"
#include "split.h"
#include "warm.h"

#define BIT(quantity) (1U << (quantity))

static const unsigned NEED_VOLUME =
    BIT(OUT_SATURATION) | BIT(OUT_Z) | BIT(OUT_DENSITY) | BIT(OUT_VISCOSITY);

static void plan_results(const struct request *request, struct results *results) {
    results->wanted = 0;
    results->length = 1;
    for (const struct output *output = request->outputs;
         output < request->outputs + request->output_count; output++) {
        size_t length = output->by.n                            ? ALONG_N + request->model->count
                        : output->by.mechanical || output->by.T ? ALONG_N
                                                                : 1;
        results->length = length > results->length ? length : results->length;
        results->wanted |= BIT(output->quantity);
    }
    results->order = (results->length > 1) + ((results->wanted & BIT(OUT_H)) != 0);
}

void lay_out_results(struct arena *arena, struct batch *batch, struct results *results) {
    const struct model *model = batch->model;
    size_t count = batch->count;
    plan_results(batch->request, results);
    results->batch = batch;
    take_probes(arena, model, results->order, 2, &results->probes);
    for (struct side *side = results->sides; side < results->sides + 2; side++) {
        vec **lists[] = {&side->fraction, &side->volume,    &side->Z,         &side->density,
                         &side->h,        &side->viscosity, &side->saturation};
        for (size_t k = 0; k < sizeof lists / sizeof *lists; k++) {
            *lists[k] = take(arena, results->length);
        }
        side->x = take(arena, results->length * count);
    }
    results->thermal = take(arena, results->order ? cell_thermal_width(model, results->order) : 0);
    results->difference = take(arena, results->length > 1 ? triangle(count) : 0);
    for (size_t k = 0; k < sizeof results->rows / sizeof *results->rows; k++) {
        results->rows[k] = take(arena, count);
    }
    results->weights = take(arena, 2 * model->cp_terms);
    results->staging = take(arena, count);
    results->dilute_viscosity = take(arena, count);
    if (arena->memory && results->wanted & BIT(OUT_VISCOSITY)) {
        prepare_viscosity(model, results->dilute_viscosity);
    }
}

static void evaluate_sides(struct results *results) {
    const struct batch *batch = results->batch;
    const struct model *model = batch->model;
    const struct cell *cell = results->cell;
    struct probes *probes = &results->probes;
    results->t = conditions_of(cell->T, splat(batch->model->salinity));
    if (results->order) {
        cell_thermal(batch, &results->t, results->order, results->thermal);
    }
    for (size_t side = 0; side < 2; side++) {
        aim_probe(probes, side, results->order ? results->thermal : cell->arrays, cell->p,
                  cell->inv_p);
    }
    evaluate_pairs(batch, probes, 1, results->order);
    for (size_t side = 0; side < 2; side++) {
        struct potential *G = &results->sides[side].gibbs;
        gibbs_potential(model, &probes->phases[side],
                        average(probes->x[side], model->shift, model->count), 2, G);
        move_with_pressure(G, &probes->phases[side], &results->t);
    }
}

/* The molar volume v, Z = p v and density = M/v. */
static void find_volumes(const struct results *results, size_t k) {
    const struct model *model = results->batch->model;
    const struct side *side = &results->sides[k];
    const struct mixture *mixture = &results->probes.phases[k].mixture;
    vec p = results->cell->p;
    vec v = molar_volume(&side->gibbs, mixture, BY_NOTHING);
    vec inv_v = recip(v);
    side->volume[VALUE] = v;
    side->Z[VALUE] = p * v;
    side->density[VALUE] = average(mixture->x, model->molar_mass, model->count) * inv_v;
    if (results->length == 1) {
        return;
    }
    expand_linear(model, mixture, partial_volumes(&side->gibbs, mixture, &results->t),
                  sink_to(results->rows[0]));
    follow_equilibrium(results, k, molar_volume(&side->gibbs, mixture, BY_P),
                       molar_volume(&side->gibbs, mixture, BY_T), results->rows[0], side->volume);
    for (size_t along = ALONG_P; along < results->length; along++) {
        vec mass = average(side->x + along * model->count, model->molar_mass, model->count);
        side->Z[along] = p * side->volume[along];
        side->density[along] = nmadd(side->density[VALUE], side->volume[along], mass) * inv_v;
    }
    side->Z[ALONG_P] = madd(side->gibbs.m_x, v, side->Z[ALONG_P]);
    side->Z[ALONG_T] = madd(side->gibbs.m_T, v, side->Z[ALONG_T]);
}

static void find_enthalpy(const struct results *results, size_t k) {
    const struct model *model = results->batch->model;
    const struct side *side = &results->sides[k];
    const struct mixture *mixture = &results->probes.phases[k].mixture;
    const struct conditions *t = &results->t;
    vec *by_x = results->rows[0];
    struct ideal_gas ideal = mix_ideal_gases(model, t->T, mixture->x, results->weights, by_x);
    side->h[VALUE] = ideal.h + residual_enthalpy(&side->gibbs, mixture, t, BY_NOTHING);
    if (results->length == 1) {
        return;
    }
    expand_linear(model, mixture, partial_residual_enthalpies(&side->gibbs, mixture, t),
                  sink_to(results->rows[1]));
    for (size_t i = 0; i < model->count; i++) {
        by_x[i] += results->rows[1][i];
    }
    follow_equilibrium(results, k, residual_enthalpy(&side->gibbs, mixture, t, BY_P),
                       ideal.cp + residual_enthalpy(&side->gibbs, mixture, t, BY_T), by_x, side->h);
}

/* Each side's fraction times its molar volume, over their sum. */
static void find_saturations(const struct results *results) {
    const struct side *x = &results->sides[0];
    const struct side *y = &results->sides[1];
    vec of_x = x->fraction[VALUE] * x->volume[VALUE];
    vec of_y = y->fraction[VALUE] * y->volume[VALUE];
    vec total = of_x + of_y;
    vec inv_total = recip(total);
    x->saturation[VALUE] = of_x / total;
    y->saturation[VALUE] = of_y / total;
    for (size_t along = ALONG_P; along < results->length; along++) {
        vec dx = madd(x->fraction[along], x->volume[VALUE], x->fraction[VALUE] * x->volume[along]);
        vec dy = madd(y->fraction[along], y->volume[VALUE], y->fraction[VALUE] * y->volume[along]);
        y->saturation[along] =
            nmadd(y->saturation[VALUE], dx, x->saturation[VALUE] * dy) * inv_total;
        x->saturation[along] = zero() - y->saturation[along];
    }
}

static void find_properties(struct results *results, struct cell *cell) {
    const struct model *model = results->batch->model;
    if (results->order || results->wanted & NEED_VOLUME || !model->traits.quadratic) {
        evaluate_sides(results);
    }
    if (results->length > 1) {
        find_sensitivities(results);
    }
    for (size_t side = 0; side < 2; side++) {
        if (results->wanted & NEED_VOLUME) {
            find_volumes(results, side);
        }
        if (results->wanted & BIT(OUT_H)) {
            find_enthalpy(results, side);
        }
        if (results->wanted & BIT(OUT_VISCOSITY)) {
            find_viscosity(results, side);
        }
        if (!model->traits.quadratic) { /* a phase may be saltier than the feed */
            mask outside =
                extrapolated(model, &results->probes.phases[side].mixture, &results->t, cell->P);
            set_status(cell, lanes_of(both(outside, equal(cell->status, splat(FUGAX_STATUS_OK)))),
                       FUGAX_STATUS_EXTRAPOLATED);
        }
    }
    if (results->wanted & BIT(OUT_SATURATION)) {
        find_saturations(results);
    }
}

/* A mole fraction, with the trace that stood for an absent component taken out again. */
INLINE vec reported_fraction(const struct batch *batch, const struct cell *cell, size_t i, vec x) {
    return choose(above(cell->arrays[batch->at.z + i], ABSENT), x, zero());
}

INLINE vec unless_failed(const struct cell *cell, vec value) {
    return choose(mask_of(cell->live), value, splat(NAN));
}

static const vec *list_of(const struct side *side, enum quantity quantity) {
    switch (quantity) {
    case OUT_FRACTION:
        return side->fraction;
    case OUT_X:
        return side->x;
    case OUT_SATURATION:
        return side->saturation;
    case OUT_Z:
        return side->Z;
    case OUT_DENSITY:
        return side->density;
    case OUT_H:
        return side->h;
    default:
        return side->viscosity;
    }
}

/* Writes the values of the side that has the label. Where neither has, the shares are 0 and the
 * other quantities are those of x, or of y if x is brine. */
static void write_phase_output(const struct results *results, const struct labels *labels,
                               struct lanes lanes, const struct output *output) {
    size_t count = results->batch->count;
    const vec *lists[2] = {list_of(&results->sides[0], output->quantity),
                           list_of(&results->sides[1], output->quantity)};
    mask absent = negate(either(labels->of[0][output->label], labels->of[1][output->label]));
    mask of_y =
        either(labels->of[1][output->label],
               both(both(absent, labels->of[0][LABEL_AQUEOUS]), mask_of(results->cell->divided)));
    mask zeroed = output->quantity == OUT_FRACTION || output->quantity == OUT_SATURATION
                      ? absent
                      : no_lanes();
    size_t along = output->by.n            ? ALONG_N
                   : output->by.T          ? ALONG_T
                   : output->by.mechanical ? ALONG_P
                                           : VALUE;
    size_t width = output->quantity == OUT_X ? count : 1;
    /* A row of the output runs over the amounts if it is by them, and else over the components. */
    size_t row_length = output->by.n ? count : width;
    size_t step = output->by.n ? width : 1;
    for (size_t row = 0; row * row_length < output->entries; row++) {
        struct sink sink = open_sink(&output->array, lanes, row * row_length, results->staging);
        for (size_t k = 0; k < row_length; k++) {
            size_t at = along * width + row + k * step;
            put(sink, k,
                unless_failed(results->cell,
                              choose(zeroed, zero(), choose(of_y, lists[1][at], lists[0][at]))));
        }
        close_sink(&output->array, lanes, row * row_length, row_length, results->staging);
    }
}

static vec cell_scalar(const struct batch *batch, const struct cell *cell, enum quantity quantity) {
    switch (quantity) {
    case OUT_PHASES:
        return choose(mask_of(cell->divided), splat(2), splat(1));
    case OUT_STABLE:
        return choose(below(cell->tpd, 0), zero(), splat(1));
    case OUT_TPD:
        return cell->tpd;
    case OUT_STABILITY_ITERATIONS:
        return cell->stability_iterations;
    case OUT_SPLIT_ITERATIONS:
        return cell->split_iterations;
    default:
        return splat(batch->all_lanes ? (double)batch->busy_lanes / (double)batch->all_lanes : 1);
    }
}

static void write_cell_scalar(const struct batch *batch, size_t vector,
                              const struct output *output) {
    const struct cell *cell = cell_at(batch, vector);
    vec value = unless_failed(cell, cell_scalar(batch, cell, output->quantity));
    write_entries(&value, &output->array, lanes_at(batch, vector), 0, 1);
}

void write_results(struct results *results, size_t vector) {
    struct batch *batch = results->batch;
    const struct request *request = batch->request;
    struct cell *cell = cell_at(batch, vector);
    results->cell = cell;
    compose_phases(batch, cell, results->probes.x[0], results->probes.x[1]);
    for (size_t side = 0; side < 2; side++) {
        results->sides[side].fraction[VALUE] = side ? cell->split.V : cell->split.L;
        for (size_t i = 0; i < batch->count; i++) {
            results->sides[side].x[i] =
                reported_fraction(batch, cell, i, results->probes.x[side][i]);
        }
    }
    find_properties(results, cell);
    struct labels labels = label_phases(batch->model, cell, results->probes.x);
    for (const struct output *output = request->outputs;
         output < request->outputs + request->output_count; output++) {
        if (output->label != LABEL_NONE) {
            write_phase_output(results, &labels, lanes_at(batch, vector), output);
        } else if (output->quantity == OUT_STATE) {
            write_state(batch, vector, &output->array);
        } else {
            write_cell_scalar(batch, vector, output);
        }
    }
    write_status(batch, vector);
}

void write_stability(const struct batch *batch, size_t vector) {
    const struct request *request = batch->request;
    const struct cell *cell = cell_at(batch, vector);
    for (const struct output *output = request->outputs;
         output < request->outputs + request->output_count; output++) {
        if (output->quantity != OUT_TRIAL_X) {
            write_cell_scalar(batch, vector, output);
            continue;
        }
        for (size_t i = 0; i < batch->count; i++) {
            vec ratio = exponential(
                choose(below(cell->tpd, 0), cell->arrays[batch->at.trial_lnK + i], zero()));
            batch->row[i] = unless_failed(
                cell, reported_fraction(batch, cell, i, ratio * cell->arrays[batch->at.z + i]));
        }
        write_entries(batch->row, &output->array, lanes_at(batch, vector), 0, batch->count);
    }
    write_status(batch, vector);
}
