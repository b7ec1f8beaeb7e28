#include "batch.h"

#include "probe.h"

static struct fields fields_of(const struct model *model) {
    size_t count = model->count;
    struct fields at = {.z = cell_thermal_width(model, 0)};
    at.plane = at.z + count;
    at.lnK = at.plane + count;
    at.step = at.lnK + count;
    at.twin_lnK = at.trial_lnK = at.step + count;
    at.twin_x = at.wilson = at.twin_lnK + count;
    at.end = at.twin_x + count;
    return at;
}

/* More cells keep the lanes fuller, while their records and jobs stay in the second-level cache. */
size_t batch_cells(const struct request *request) {
    enum { CACHED_BYTES = 1 << 18, MOST_BLOCKS = 32 };
    size_t blocks = CACHED_BYTES / (fields_of(request->model).end * BLOCK_CELLS * sizeof(double));
    size_t cells = BLOCK_CELLS * (blocks > MOST_BLOCKS ? MOST_BLOCKS : blocks ? blocks : 1);
    return request->cells < cells ? request->cells : cells;
}

void lay_out_batch(struct arena *arena, const struct request *request, struct batch *batch) {
    const struct model *model = request->model;
    size_t count = model->count;
    size_t vectors = (batch_cells(request) + LANES - 1) / LANES;
    batch->request = request;
    batch->model = model;
    batch->count = count;
    batch->at = fields_of(model);
    batch->cell_bytes = sizeof(struct cell) + batch->at.end * sizeof(vec);
    batch->job_bytes = sizeof(struct job) + batch->at.end * sizeof(vec);
    take_probes(arena, model, 0, STRIP, &batch->probes);
    for (size_t k = 0; k < STRIP; k++) {
        batch->lnK[k] = take(arena, count);
        batch->gradient[k] = take(arena, count);
    }
    batch->row = take(arena, count);
    batch->other_row = take(arena, count);
    batch->mixing_scratch = take_mixing_scratch(arena, model);
    batch->matrix = take(arena, triangle(count));
    batch->other_matrix = take(arena, triangle(count) + count);
    batch->reference = take(arena, batch->at.end);
    batch->cells = take_bytes(arena, vectors * batch->cell_bytes);
    batch->pool = (struct pool){.capacity = vectors + STRIP};
    batch->pool.jobs = take_bytes(arena, batch->pool.capacity * batch->job_bytes);
    batch->pool.active = take_bytes(arena, batch->pool.capacity * sizeof *batch->pool.active);
}

void cell_thermal(const struct batch *batch, const struct conditions *t, int order, vec *thermal) {
    const struct model *model = batch->model;
    thermal_coefficients(model, t, order, thermal, batch->mixing_scratch);
}

/* Wilson (1969): ln K = ln(Pc/P) + 5.373 (1 + omega)(1 - Tc/T). `row` holds the first part. */
static void estimate_wilson(const struct batch *batch, struct cell *cell, vec inv_T) {
    const struct model *model = batch->model;
    vec ln_P = logarithm(cell->P);
    for (size_t i = 0; i < batch->count; i++) {
        double slope = 5.373 * (1 + model->omega[i]);
        cell->arrays[batch->at.wilson + i] =
            madd(splat(slope), nmadd(splat(model->Tc[i]), inv_T, splat(1)), batch->row[i] - ln_P);
    }
}

static void read_cell(struct batch *batch, size_t vector) {
    const struct request *request = batch->request;
    struct cell *cell = cell_at(batch, vector);
    struct lanes lanes = lanes_at(batch, vector);
    vec *z = cell->arrays + batch->at.z;
    cell->inv_total = recip(read_amounts(&request->inputs[IN_N], lanes, batch->count,
                                         request->options.negative_tolerance, z));
    for (size_t i = 0; i < batch->count; i++) {
        z[i] = greater(splat(ABSENT), z[i] * cell->inv_total);
        cell->arrays[batch->at.lnK + i] = zero();
    }
    cell->P = positive_or_nan(read_scalar(&request->inputs[IN_P], lanes));
    cell->T = read_scalar(&request->inputs[IN_T], lanes);
    struct conditions t = conditions_of(cell->T, splat(batch->model->salinity));
    cell->p = (1 / R) * cell->P * t.inv_T;
    cell->inv_p = recip(cell->p);
    cell_thermal(batch, &t, 0, cell->arrays);
    estimate_wilson(batch, cell, t.inv_T);
    cell->status = cell->tpd = cell->trial = cell->stability_iterations = cell->split_iterations =
        zero();
    cell->live = (1U << lanes.count) - 1;
    cell->divided = cell->improved = cell->unsure = cell->shadowed = cell->bypassed = 0;
}

static void record_feed(struct batch *batch, struct cell *cell, size_t probe) {
    const struct phase *phase = &batch->probes.phases[probe];
    copy_vectors(cell->arrays + batch->at.plane, batch->probes.lnphi[probe], batch->count);
    struct nature nature = nature_of(&batch->probes, probe);
    cell->split = (struct split){zero(), splat(1), zero(), {nature, nature}};
    cell->shadowed = lanes_of(phase->three_roots);
    cell->live &=
        lanes_of(unless(representable(phase), meaningless(batch->model, &phase->mixture)));
    set_status(cell,
               lanes_of(extrapolated(
                   batch->model, &phase->mixture,
                   &(struct conditions){.T = cell->T, .salinity = splat(batch->model->salinity)},
                   cell->P)),
               FUGAX_STATUS_EXTRAPOLATED);
    set_status(cell, ~cell->live & ALL_LANES, FUGAX_STATUS_BAD_INPUT);
}

void load_batch(struct batch *batch, size_t begin, size_t end) {
    batch->begin = begin;
    batch->end = end;
    batch->vectors = (end - begin + LANES - 1) / LANES;
    batch->busy_lanes = batch->all_lanes = 0;
    for (size_t i = 0; i < batch->count; i++) {
        batch->row[i] = logarithm(splat(batch->model->Pc[i]));
    }
    for (size_t first = 0; first < batch->vectors; first += STRIP) {
        size_t length = batch->vectors - first < STRIP ? batch->vectors - first : STRIP;
        for (size_t k = 0; k < length; k++) {
            struct cell *cell = cell_at(batch, first + k);
            read_cell(batch, first + k);
            aim_probe(&batch->probes, k, cell->arrays, cell->p, cell->inv_p);
            copy_vectors(batch->probes.x[k], cell->arrays + batch->at.z, batch->count);
        }
        evaluate_probes(batch, &batch->probes, length);
        for (size_t k = 0; k < length; k++) {
            record_feed(batch, cell_at(batch, first + k), k);
        }
    }
}

void write_status(const struct batch *batch, size_t vector) {
    struct lanes lanes = lanes_at(batch, vector);
    for (size_t lane = 0; batch->request->status && lane < lanes.count; lane++) {
        batch->request->status[lanes.first + lane] = (uint8_t)cell_at(batch, vector)->status[lane];
    }
}
