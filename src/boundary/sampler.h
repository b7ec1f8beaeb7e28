/* Prepared calls of eval and stability, from which the boundaries take their thermodynamics.
 *
 * Set some cells, sample them, and read the results. A failed call marks its cells as unusable, so
 * that every iteration ends, and leaves its error in the sampler. */
#ifndef FUGAX_BOUNDARY_SAMPLER_H
#define FUGAX_BOUNDARY_SAMPLER_H

#include "boundary/prepared.h"
#include "kernels/models/phase_names.h"

#define HIGHEST_PRESSURE 1e9 /* Pa: no saturation or critical point is sought above */

/* The roots are in the order of fugax_phase. */
enum sampling {
    SAMPLE_HELMHOLTZ,
    SAMPLE_HESSIAN,
    SAMPLE_STABILITY,
    SAMPLE_STABLE_ROOT,
    SAMPLE_LIQUID_ROOT,
    SAMPLE_VAPOR_ROOT,
    SAMPLINGS
};

struct sampler {
    const fugax_fluid *fluid;
    const struct model *model;
    size_t components;
    size_t capacity;         /* cells */
    size_t hessian_capacity; /* cells, in a call that gives Ar_nn */
    fugax_error error;       /* its code stays FUGAX_OK until something fails */
    struct prepared calls[SAMPLINGS];

    uint8_t *status;
    double *T, *P, *V, *tpd, *Ar_V, *Ar_VV, *Ar_TV;
    double *n, *lnphi, *trial, *Ar_n, *Ar_nV, *Ar_nT, *Ar_nn; /* FUGAX_BLOCKED */
};

/* Allocates for at least `cells` cells, and prepares what a spinodal needs: the Hessian and the
 * liquid root. Release the sampler even if this fails. */
bool fgx_sampler_init(struct sampler *sampler, const fugax_fluid *fluid, size_t cells);
bool fgx_sampler_prepare_all(struct sampler *sampler);
void fgx_sampler_release(struct sampler *sampler);

/* Zeroed memory, or NULL with the failure noted in the sampler. */
void *fgx_sampler_alloc(struct sampler *sampler, size_t count, size_t size);

/* From V, T and n: Ar_V, Ar_VV, Ar_TV, Ar_n, Ar_nV, Ar_nT and Ar_nn. */
void fgx_sample_helmholtz(struct sampler *sampler, size_t cells);

/* From V, T and n: P and Ar_nn. */
void fgx_sample_hessian(struct sampler *sampler, size_t cells);

/* From P, T and n: V and lnphi. */
void fgx_sample_root(struct sampler *sampler, size_t cells, fugax_phase phase);

/* From P, T and n: tpd and trial. */
void fgx_sample_stability(struct sampler *sampler, size_t cells);

/* Passes on the sampler's failure, if there was one, and forgets it. `error` may be NULL. */
static inline fugax_code sampler_take_error(struct sampler *sampler, fugax_error *error) {
    fugax_code code = sampler->error.code;
    if (code != FUGAX_OK && error)
        *error = sampler->error;
    sampler->error.code = FUGAX_OK;
    return code;
}

static inline bool sample_is_usable(const struct sampler *sampler, size_t cell) {
    return sampler->status[cell] < FUGAX_STATUS_NONE;
}

/* A cell's entries of a per-component array, FUGAX_BLOCK apart. */
static inline double *sample_lane(const struct sampler *sampler, double *array, size_t cell) {
    return array + fugax_blocked_index(cell, 0, sampler->components);
}

/* A cell's packed Ar_nn, FUGAX_BLOCK apart. */
static inline const double *sample_hessian(const struct sampler *sampler, size_t cell) {
    return sampler->Ar_nn + fugax_blocked_index(cell, 0, fugax_packed2(sampler->components, 0));
}

static inline void sample_set_amounts(struct sampler *sampler, size_t cell, const double *n) {
    double *lane = sample_lane(sampler, sampler->n, cell);
    for (size_t i = 0; i < sampler->model->count; i++)
        lane[i * FUGAX_BLOCK] = n[i];
}

static inline void sample_get(const struct sampler *sampler, double *array, size_t cell,
                              double *values) {
    const double *lane = sample_lane(sampler, array, cell);
    for (size_t i = 0; i < sampler->model->count; i++)
        values[i] = lane[i * FUGAX_BLOCK];
}

#endif
