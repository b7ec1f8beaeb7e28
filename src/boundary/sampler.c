#include "boundary/sampler.h"

#include <fugax/eval.h>
#include <fugax/flash.h>

#include <stdlib.h>
#include <string.h>

#include "error.h"
#include "fluid/fluid.h"

/* Hessians are sampled in batches of about this many doubles, which stay in the cache. */
enum { HESSIAN_BATCH = 2048 };

static size_t whole_blocks(size_t cells) {
    return (cells + FUGAX_BLOCK - 1) / FUGAX_BLOCK * FUGAX_BLOCK;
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
    return true;
}

void fgx_sampler_release(struct sampler *sampler) {
    fugax_free(sampler->T);
}

void *fgx_sampler_alloc(struct sampler *sampler, size_t count, size_t size) {
    void *memory = calloc(count, size);
    if (!memory)
        fgx_out_of_memory(&sampler->error);
    return memory;
}

static fugax_output blocked(const char *name, double *data) {
    return fugax_out(name, data, FUGAX_BLOCKED);
}

static fugax_output packed_hessian(const struct sampler *sampler) {
    return (fugax_output){"Ar_nn", sampler->Ar_nn, FUGAX_BLOCKED, FUGAX_PACKED, 0};
}

typedef fugax_code cell_call(const fugax_fluid *, size_t, const fugax_input *, size_t,
                             const fugax_output *, size_t, uint8_t *, const fugax_options *,
                             fugax_error *);

static void sample(struct sampler *sampler, cell_call *call, size_t cells, fugax_input given,
                   const fugax_output *outputs, size_t output_count, fugax_phase phase) {
    const fugax_input inputs[] = {given, fugax_in("T", sampler->T, FUGAX_BLOCKED),
                                  fugax_in("n", sampler->n, FUGAX_BLOCKED)};
    fugax_options options = fugax_default_options();
    options.phase = phase;
    if (cells > 0 && (sampler->error.code != FUGAX_OK ||
                      call(sampler->fluid, cells, inputs, 3, outputs, output_count, sampler->status,
                           &options, &sampler->error) != FUGAX_OK))
        memset(sampler->status, FUGAX_STATUS_NOT_CONVERGED, cells);
}

void fgx_sample_helmholtz(struct sampler *sampler, size_t cells) {
    const fugax_output outputs[] = {
        blocked("Ar_V", sampler->Ar_V),   blocked("Ar_VV", sampler->Ar_VV),
        blocked("Ar_TV", sampler->Ar_TV), blocked("Ar_n", sampler->Ar_n),
        blocked("Ar_nV", sampler->Ar_nV), blocked("Ar_nT", sampler->Ar_nT),
        packed_hessian(sampler)};
    sample(sampler, fugax_eval, cells, fugax_in("V", sampler->V, FUGAX_BLOCKED), outputs,
           sizeof outputs / sizeof *outputs, FUGAX_PHASE_STABLE);
}

void fgx_sample_hessian(struct sampler *sampler, size_t cells) {
    const fugax_output outputs[] = {blocked("P", sampler->P), packed_hessian(sampler)};
    sample(sampler, fugax_eval, cells, fugax_in("V", sampler->V, FUGAX_BLOCKED), outputs, 2,
           FUGAX_PHASE_STABLE);
}

void fgx_sample_root(struct sampler *sampler, size_t cells, fugax_phase phase) {
    const fugax_output outputs[] = {blocked("V", sampler->V), blocked("lnphi", sampler->lnphi)};
    sample(sampler, fugax_eval, cells, fugax_in("P", sampler->P, FUGAX_BLOCKED), outputs, 2, phase);
}

void fgx_sample_stability(struct sampler *sampler, size_t cells) {
    const fugax_output outputs[] = {blocked("tpd", sampler->tpd),
                                    blocked("trial.x", sampler->trial)};
    sample(sampler, fugax_stability, cells, fugax_in("P", sampler->P, FUGAX_BLOCKED), outputs, 2,
           FUGAX_PHASE_STABLE);
}
