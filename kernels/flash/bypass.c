/* How far a stable set can be trusted to stay so. The idea is from Rasmussen, Krejbjerg, Michelsen
 * and Bjurstrom (SPE Reservoir Eval. Eng. 9 (2006) 32). */
#include "kernels/eos/potential.h"
#include "kernels/numerics/cholesky.h"
#include "warm.h"

/* The radius of an ideal gas. */
#define LARGEST_RADIUS 0.1

enum { INVERSE_ITERATIONS = 4 };

/* The least of a phase's stiffnesses, which are 1 for an ideal gas and 0 at the limit of stability:
 * against compression, and the least eigenvalue of 1 + sqrt(x) J sqrt(x). */
static vec least_stiffness(const struct batch *batch, const struct phase *phase) {
    size_t count = batch->shape.count;
    const vec *x = phase->mixture.x;
    vec *M = batch->hessians.matrix;
    sum_jacobians(&batch->hessians, &(struct hessian){.phases = phase, .length = 1, {splat(1)}}, M);
    for (size_t i = 0; i < count; i++) {
        M[triangle(i) + i] += recip(x[i]);
    }
    mask stable = below(factor(M, count, batch->step[1]), 1);
    vec least = nearest_eigenvalue(phase, M, count, INVERSE_ITERATIONS, batch->step[0]);
    struct jet F;
    helmholtz_jet(batch->model, phase, 2, &F);
    vec mechanical = F.second[at2(MECHANICAL, MECHANICAL)] * phase->free * phase->free;
    return choose(stable, lesser(lesser(least, mechanical), splat(1)), zero());
}

vec bypass_radius(struct batch *batch, const struct cell *cell, size_t phases) {
    vec least = splat(1);
    evaluate_members(batch, cell, phases);
    for (size_t k = 0; k < phases; k++) {
        least = lesser(least, least_stiffness(batch, &batch->evaluation.phases[k]));
    }
    /* Near a critical point the way to the phase boundary shrinks as this power. */
    return LARGEST_RADIUS * least * square_root(least);
}
