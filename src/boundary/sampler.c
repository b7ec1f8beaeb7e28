#include "boundary/sampler.h"

#include <stdlib.h>

#include "error.h"
#include "fluid/fluid.h"

/* Hessians are sampled in batches of about this many doubles, which stay in the cache. */
enum { HESSIAN_BATCH = 2048 };

static size_t whole_blocks(size_t cells) {
    return (cells + FUGAX_BLOCK - 1) / FUGAX_BLOCK * FUGAX_BLOCK;
}

static fugax_output blocked(const char *name, double *data) {
    return fugax_out(name, data, FUGAX_BLOCKED);
}

static bool prepare(struct sampler *sampler, enum sampling sampling) {
    const fugax_output Ar_nn = {"Ar_nn", sampler->Ar_nn, FUGAX_BLOCKED, FUGAX_PACKED, 0};
    bool at_volume = sampling == SAMPLE_HELMHOLTZ || sampling == SAMPLE_HESSIAN;
    fugax_options options = fugax_default_options();
    struct call_lists lists = {
        .outputs = {blocked("V", sampler->V), blocked("lnphi", sampler->lnphi)}};
    if (sampling == SAMPLE_HELMHOLTZ)
        lists = (struct call_lists){
            .outputs = {blocked("Ar_V", sampler->Ar_V), blocked("Ar_VV", sampler->Ar_VV),
                        blocked("Ar_TV", sampler->Ar_TV), blocked("Ar_n", sampler->Ar_n),
                        blocked("Ar_nV", sampler->Ar_nV), blocked("Ar_nT", sampler->Ar_nT), Ar_nn}};
    else if (sampling == SAMPLE_HESSIAN)
        lists = (struct call_lists){.outputs = {blocked("P", sampler->P), Ar_nn}};
    else if (sampling == SAMPLE_STABILITY)
        lists = (struct call_lists){
            .outputs = {blocked("tpd", sampler->tpd), blocked("trial.x", sampler->trial)}};
    else
        options.phase = (fugax_phase)(sampling - SAMPLE_STABLE_ROOT);
    lists.inputs[0] = at_volume ? fugax_in("V", sampler->V, FUGAX_BLOCKED)
                                : fugax_in("P", sampler->P, FUGAX_BLOCKED);
    lists.inputs[1] = fugax_in("T", sampler->T, FUGAX_BLOCKED);
    lists.inputs[2] = fugax_in("n", sampler->n, FUGAX_BLOCKED);
    return fgx_prepare(&sampler->calls[sampling], sampler->fluid,
                       sampling == SAMPLE_STABILITY ? FUGAX_TASK_STABILITY : FUGAX_TASK_EVAL,
                       at_volume ? sampler->hessian_capacity : sampler->capacity, &lists, &options,
                       &sampler->error);
}

bool fgx_sampler_init(struct sampler *sampler, const fugax_fluid *fluid, size_t cells) {
    const struct model *model = fgx_fluid_model(fluid);
    size_t pairs = fugax_packed2(model->count, 0);
    size_t capacity = whole_blocks(cells);
    size_t hessians = whole_blocks(HESSIAN_BATCH / pairs + 1);
    *sampler = (struct sampler){.fluid = fluid,
                                .model = model,
                                .components = model->count,
                                .capacity = capacity,
                                .hessian_capacity = hessians < capacity ? hessians : capacity};
    double **scalars[] = {&sampler->T,    &sampler->P,     &sampler->V,    &sampler->tpd,
                          &sampler->Ar_V, &sampler->Ar_VV, &sampler->Ar_TV};
    double **vectors[] = {&sampler->n,    &sampler->lnphi, &sampler->trial,
                          &sampler->Ar_n, &sampler->Ar_nV, &sampler->Ar_nT};
    size_t scalar_count = sizeof scalars / sizeof *scalars;
    size_t vector_count = sizeof vectors / sizeof *vectors;
    size_t per_cell = scalar_count + vector_count * model->count + 1;
    size_t doubles = capacity * per_cell + sampler->hessian_capacity * pairs;
    double *next = fugax_blocked_alloc(FUGAX_BLOCK, doubles / FUGAX_BLOCK);
    if (!next) {
        fgx_out_of_memory(&sampler->error);
        return false;
    }
    for (size_t i = 0; i < scalar_count; i++, next += capacity)
        *scalars[i] = next;
    for (size_t i = 0; i < vector_count; i++, next += capacity * model->count)
        *vectors[i] = next;
    sampler->status = (uint8_t *)next;
    sampler->Ar_nn = next + capacity;
    return prepare(sampler, SAMPLE_HESSIAN) && prepare(sampler, SAMPLE_LIQUID_ROOT);
}

bool fgx_sampler_prepare_all(struct sampler *sampler) {
    for (enum sampling sampling = 0; sampling < SAMPLINGS; sampling++)
        if (!sampler->calls[sampling].plan && !prepare(sampler, sampling))
            return false;
    return true;
}

void fgx_sampler_release(struct sampler *sampler) {
    for (size_t k = 0; k < SAMPLINGS; k++)
        fgx_prepared_release(&sampler->calls[k]);
    fugax_free(sampler->T);
}

void *fgx_sampler_alloc(struct sampler *sampler, size_t count, size_t size) {
    void *memory = calloc(count, size);
    if (!memory)
        fgx_out_of_memory(&sampler->error);
    return memory;
}

static void sample(struct sampler *sampler, enum sampling sampling, size_t cells) {
    fgx_prepared_run(&sampler->calls[sampling], cells, sampler->status, &sampler->error);
}

void fgx_sample_helmholtz(struct sampler *sampler, size_t cells) {
    sample(sampler, SAMPLE_HELMHOLTZ, cells);
}

void fgx_sample_hessian(struct sampler *sampler, size_t cells) {
    sample(sampler, SAMPLE_HESSIAN, cells);
}

void fgx_sample_root(struct sampler *sampler, size_t cells, fugax_phase phase) {
    sample(sampler, SAMPLE_STABLE_ROOT + (enum sampling)phase, cells);
}

void fgx_sample_stability(struct sampler *sampler, size_t cells) {
    sample(sampler, SAMPLE_STABILITY, cells);
}
