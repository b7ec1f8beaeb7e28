/* A state is a header and one number per component. After a split those are ln K, which serve as a
 * guess only. After one phase, with the bypass on, they are the feed at which its stability was
 * last tested, and a cell that stays within a radius of that test skips the next. The idea is
 * from Rasmussen, Krejbjerg, Michelsen and Bjurstrom (2006). */
#include "warm.h"

#include "kernels/numerics/cholesky.h"
#include "probe.h"
#include "split.h"

/* KIND is SPLIT_KIND, or the seal of a bypass, or 0. */
enum { KIND, TESTED_P, TESTED_T, RADIUS };
#define SPLIT_KIND (-2.0)

/* A state further than this from equal ln f is stale, and might lead to a lesser split. */
#define STALE 0.25

/* A number that differs between fluids and between kinds of test. */
static double fingerprint(const struct batch *batch) {
    const struct model *model = batch->model;
    double sum = (double)batch->request->options.stability + model->delta1 + model->salinity +
                 (double)model->pairs.group_exponent_count;
    for (size_t i = 0; i < batch->count; i++) {
        sum = 0.97 * sum + model->Tc[i] + 1e-5 * model->Pc[i] + model->omega[i];
        for (size_t j = 0; model->traits.quadratic && j < i; j++) {
            sum += (double)(j + 1) * model->pairs.kij[i * batch->count + j];
        }
    }
    return sum;
}

/* A bypass is not checked against the fluid, so it is sealed: garbage must not pass for one. */
static vec seal(const struct batch *batch, const vec *state) {
    vec sum = splat(fingerprint(batch));
    for (size_t k = TESTED_P; k < STATE_HEADER + batch->count; k++) {
        sum = madd(splat(0.93), sum, (k == TESTED_P ? 1e-5 : 1.0) * state[k]);
    }
    return sum;
}

static unsigned within_radius(const struct batch *batch, const struct cell *cell,
                              const vec *state) {
    vec radius = state[RADIUS];
    mask near = both(equal(state[KIND], seal(batch, state)), between(radius, 0, 1));
    near = both(near, less(magnitude(cell->P - state[TESTED_P]), radius * cell->P));
    near = both(near, less(magnitude(cell->T - state[TESTED_T]), 0.1 * radius * cell->T));
    for (size_t i = 0; i < batch->count; i++) {
        vec z = cell->arrays[batch->at.z + i];
        near = both(near, less(magnitude(z - state[STATE_HEADER + i]), radius * z));
    }
    return lanes_of(near);
}

static vec *read_state(const struct batch *batch, size_t vector) {
    read_entries(&batch->request->inputs[IN_STATE], lanes_at(batch, vector),
                 STATE_HEADER + batch->count, batch->reference);
    return batch->reference;
}

void start_warm(struct batch *batch) {
    for (size_t vector = 0; vector < batch->vectors; vector++) {
        struct cell *cell = cell_at(batch, vector);
        const vec *state = read_state(batch, vector);
        unsigned split = cell->live & lanes_of(equal(state[KIND], splat(SPLIT_KIND)));
        if (split) {
            add_split_from_guess(batch, vector, split, state + STATE_HEADER, STALE);
        }
        if (batch->request->options.bypass) {
            cell->bypassed = cell->live & ~split & within_radius(batch, cell, state);
        }
    }
    run_splits(batch);
}

/* The least of the phase's stiffnesses, which are 1 for an ideal gas and 0 at the limit of
 * stability: against compression, and the least eigenvalue of 1 + sqrt(z) J sqrt(z). */
static vec least_stiffness(struct batch *batch, const struct cell *cell) {
    enum { INVERSE_ITERATIONS = 4 };
    size_t count = batch->count;
    const vec *z = cell->arrays + batch->at.z;
    const struct phase *phase = &batch->probes.phases[0];
    aim_probe(&batch->probes, 0, cell->arrays, cell->p, cell->inv_p);
    copy_vectors(batch->probes.x[0], z, count);
    evaluate_probes(batch, &batch->probes, 1);
    vec *M = batch->matrix;
    vec *direction = batch->row;
    vec weight = splat(1);
    sum_jacobians(batch, phase, &weight, 1, 0, M);
    for (size_t i = 0; i < count; i++) {
        M[triangle(i) + i] += recip(z[i]);
        direction[i] = (phase->mixture.d_n[i] - 2.0 * phase->mixture.d[0]) * phase->inv_B +
                       1e-3 * (double)(i + 1);
    }
    mask stable = factor(M, count, batch->other_row);
    vec norms[2] = {zero(), zero()};
    for (int round = 0; round < INVERSE_ITERATIONS; round++) {
        solve(M, count, direction);
        norms[0] = norms[1];
        norms[1] = zero();
        for (size_t i = 0; i < count; i++) {
            vec relative = direction[i] * recip(z[i]);
            norms[1] = madd(direction[i], relative, norms[1]);
            direction[i] = relative;
        }
    }
    struct jet F;
    helmholtz_jet(batch->model, phase, 2, &F);
    vec mechanical = F.second[at2(MECHANICAL, MECHANICAL)] * phase->free * phase->free;
    return choose(stable, lesser(lesser(square_root(norms[0] / norms[1]), mechanical), splat(1)),
                  zero());
}

/* Sets the state of lanes that may be bypassed next time, and zeros elsewhere. */
static void offer_bypass(struct batch *batch, size_t vector, vec *state) {
    const struct cell *cell = cell_at(batch, vector);
    size_t entries = STATE_HEADER + batch->count;
    unsigned clear = cell->live & ~(cell->divided | cell->shadowed | cell->bypassed);
    for (size_t k = 0; k < entries; k++) {
        state[k] = cell->bypassed ? choose(mask_of(cell->bypassed), state[k], zero()) : zero();
    }
    if (!batch->request->options.bypass || !clear) {
        return;
    }
    mask lanes = mask_of(clear);
    state[TESTED_P] = choose(lanes, cell->P, state[TESTED_P]);
    state[TESTED_T] = choose(lanes, cell->T, state[TESTED_T]);
    state[RADIUS] = choose(lanes, 0.1 * least_stiffness(batch, cell), state[RADIUS]);
    for (size_t i = 0; i < batch->count; i++) {
        state[STATE_HEADER + i] =
            choose(lanes, cell->arrays[batch->at.z + i], state[STATE_HEADER + i]);
    }
    state[KIND] = choose(lanes, seal(batch, state), state[KIND]);
}

void write_state(struct batch *batch, size_t vector, const struct array *state) {
    const struct cell *cell = cell_at(batch, vector);
    vec *entries = cell->bypassed ? read_state(batch, vector) : batch->reference;
    offer_bypass(batch, vector, entries);
    mask split = mask_of(cell->divided & cell->live);
    entries[KIND] = choose(split, splat(SPLIT_KIND), entries[KIND]);
    for (size_t i = 0; i < batch->count; i++) {
        entries[STATE_HEADER + i] =
            choose(split, cell->arrays[batch->at.lnK + i], entries[STATE_HEADER + i]);
    }
    write_entries(entries, state, lanes_at(batch, vector), 0, STATE_HEADER + batch->count);
}
