/* The kij in force at one temperature. */
#include "fitted_kij.h"
#include "kernels/kernels.h"
#include "mixing.h"
#include "rule.h"

size_t KERNEL(kij_bytes)(const struct model *model) {
    struct arena arena = {NULL, 0};
    take(&arena, thermal_size(model, 0));
    take_mixing_scratch(&arena, model);
    return arena.used;
}

static void set_pair(double *kij, size_t count, size_t i, size_t j, double value) {
    kij[i * count + j] = kij[j * count + i] = value;
}

void KERNEL(kij)(const struct model *model, bool aqueous, double T, double *kij, void *workspace) {
    const struct interactions *pairs = &model->pairs;
    size_t count = model->count;
    struct arena arena = {workspace, 0};
    vec *thermal = take(&arena, thermal_size(model, 0));
    environment host = enter_kernels();
    struct conditions at = conditions_of(splat(T), splat(model->salinity));
    thermal_coefficients(model, &at, 0, thermal, take_mixing_scratch(&arena, model));
    for (size_t k = 0; k < count * count; k++) {
        kij[k] = pairs->kij[k];
    }
    for (size_t k = 0; k < pairs->fitted_pair_count; k++) {
        const struct fitted_pair *pair = &pairs->fitted_pairs[k];
        set_pair(kij, count, pair->i, pair->j, fitted_kij(pair, at.T).by[0][0]);
    }
    for (size_t k = 0; k < pairs->group_pair_count; k++) {
        size_t i = pairs->group_pairs[k].i;
        size_t j = pairs->group_pairs[k].j;
        vec d = classical_pair(model, thermal, 0, i, j).by[0];
        set_pair(kij, count, i, j, 1 - d[0] / (thermal[i][0] * thermal[j][0]));
    }
    for (size_t j = 0; aqueous && j < count; j++) {
        set_pair(kij, count, model->water, j,
                 aqueous_kij(&model->aqueous_pairs[j], &at, false).by[0][0]);
    }
    leave_kernels(host);
}
