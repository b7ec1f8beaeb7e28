/* A first guess at a split into brine and another phase. */
#ifndef FUGAX_KERNELS_FLASH_HENRY_H
#define FUGAX_KERNELS_FLASH_HENRY_H

#include "probe.h"

/* Henry's law: ln K between pure water and the feed without its water. Gives the lanes where that
 * water is a liquid. */
static inline mask guess_by_henry(struct batch *batch, const struct cell *cell, vec *lnK) {
    struct probes *probes = &batch->probes;
    const vec *z = cell->arrays + batch->at.z;
    size_t water = batch->model->water;
    for (size_t i = 0; i < batch->count; i++) {
        probes->x[0][i] = splat(i == water ? 1 : ABSENT);
        probes->x[1][i] = i == water ? zero() : z[i];
    }
    vec inv_dry = recip(sum_of(probes->x[1], batch->count));
    for (size_t i = 0; i < batch->count; i++) {
        probes->x[1][i] = greater(splat(ABSENT), probes->x[1][i] * inv_dry);
    }
    aim_probe(probes, 0, cell->arrays, cell->p, cell->inv_p);
    aim_probe(probes, 1, cell->arrays, cell->p, cell->inv_p);
    evaluate_pairs(batch, probes, 1, 0);
    for (size_t i = 0; i < batch->count; i++) {
        lnK[i] = probes->lnphi[0][i] - probes->lnphi[1][i];
    }
    return probes->aqueous[0];
}

#endif
