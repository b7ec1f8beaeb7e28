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
    const double tilt = 1e-3; /* keeps the first direction off any eigenvector */
    size_t count = batch->shape.count;
    const vec *x = phase->mixture.x;
    vec *M = batch->hessians.matrix;
    vec *direction = batch->step[0];
    sum_jacobians(&batch->hessians, &(struct hessian){.phases = phase, .length = 1, {splat(1)}}, M);
    for (size_t i = 0; i < count; i++) {
        M[triangle(i) + i] += recip(x[i]);
        direction[i] = (phase->mixture.d_n[i] - 2.0 * phase->mixture.d[0]) * phase->inv_B +
                       tilt * (double)(i + 1);
    }
    mask stable = below(factor(M, count, batch->step[1]), 1);
    vec norms[2] = {zero(), zero()};
    for (int round = 0; round < INVERSE_ITERATIONS; round++) {
        solve(M, count, direction);
        norms[0] = norms[1];
        norms[1] = zero();
        for (size_t i = 0; i < count; i++) {
            vec relative = direction[i] * recip(x[i]);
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

vec bypass_radius(struct batch *batch, const struct cell *cell, size_t phases) {
    vec least = splat(1);
    evaluate_members(batch, cell, phases);
    for (size_t k = 0; k < phases; k++) {
        least = lesser(least, least_stiffness(batch, &batch->evaluation.phases[k]));
    }
    /* Near a critical point the way to the phase boundary shrinks as this power. */
    return LARGEST_RADIUS * least * square_root(least);
}
