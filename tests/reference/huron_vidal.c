/* Huron and Vidal's mixing rule (1979), in the form that keeps the classical rule for other pairs:
 *
 *   D = B sum_i n_i (sum_j n_j w_ji e_ji) / (sum_j n_j w_ji) */
#include "model.h"

void huron_vidal_pairs(const model *fluid, real T, const real *a, real *e, real *w) {
    const size_t size = fluid->size;
    const real L = real_log((1 + fluid->d1) / (1 + fluid->d2)) / (fluid->d1 - fluid->d2);
    for (size_t k = 0; k < size * size; k++) {
        const size_t i = k % size;
        const real b_i = fluid->components[i].b;
        const real b_j = fluid->components[k / size].b;
        const ordered_pair *p = &fluid->pairs[k];
        const real tau = p->g[0] / T + p->g[1] + p->g[2] * T;
        e[k] = p->is_huron_vidal ? a[i * size + i] / b_i - R * T * tau / L : 2 * a[k] / (b_i + b_j);
        w[k] = p->is_huron_vidal ? b_j * real_exp(-p->nonrandomness * tau) : b_j;
    }
}

real huron_vidal(const model *fluid, const real *e, const real *w, const real *n) {
    real B = 0;
    real sum = 0;
    for (size_t i = 0; i < fluid->size; i++) {
        real energy = 0;
        real weight = 0;
        for (size_t j = 0; j < fluid->size; j++) {
            energy += n[j] * w[j * fluid->size + i] * e[j * fluid->size + i];
            weight += n[j] * w[j * fluid->size + i];
        }
        sum += n[i] * energy / weight;
        B += n[i] * fluid->components[i].b;
    }
    return B * sum;
}
