/* How a split moves with P, T and the feed z, from the implicit function theorem.
 *
 * With E = diag(1/x) + d ln phi/dn for each phase and s = y - x, the material balance allows
 *
 *   dy = dz + L w - s dV,   dx = dz - V w - s dV,   sum w = 0
 *
 * and ln f stays equal where
 *
 *   (L E(y) + V E(x)) w - (E(y) - E(x)) s dV = -(E(y) - E(x)) dz - d(ln phi(y) - ln phi(x))
 *
 * Unlike the Hessian of G, this matrix stays regular as either phase vanishes. */
#include "kernels/eos/properties.h"
#include "kernels/numerics/cholesky.h"
#include "probe.h"
#include "results.h"

/* M = weights[0] E(x) + weights[1] E(y) */
static void sum_stiffness(const struct results *results, const vec weights[2], vec *M) {
    const struct probes *probes = &results->probes;
    sum_jacobians(results->batch, probes->phases, weights, 2, 0, M);
    for (size_t i = 0; i < results->batch->count; i++) {
        M[triangle(i) + i] +=
            madd(weights[0], recip(probes->x[0][i]), weights[1] * recip(probes->x[1][i]));
    }
}

/* The right-hand side for one direction. That of an amount leaves out the part -z of
 * dz = e_j - z, whose w is just -s. */
static void push_of(const struct results *results, size_t along, vec *push) {
    const struct batch *batch = results->batch;
    if (along >= ALONG_N) {
        for (size_t i = 0; i < batch->count; i++) {
            push[i] = -results->difference[at2(i, along - ALONG_N)];
        }
        return;
    }
    vec *parts[2] = {push, batch->row};
    for (size_t side = 0; side < 2; side++) {
        const struct mixture *mixture = &results->probes.phases[side].mixture;
        expand_linear(batch->model, mixture,
                      linear_form(&results->sides[side].gibbs, mixture,
                                  along == ALONG_P ? BY_P : BY_T, splat(1)),
                      sink_to(parts[side]));
    }
    for (size_t i = 0; i < batch->count; i++) {
        push[i] -= batch->row[i];
    }
}

void find_sensitivities(struct results *results) {
    const struct batch *batch = results->batch;
    const struct cell *cell = results->cell;
    size_t count = batch->count;
    const vec *z = cell->arrays + batch->at.z;
    mask divided = mask_of(cell->divided);
    vec V = cell->split.V;
    vec L = cell->split.L;
    vec *M = batch->matrix;
    vec *s = results->rows[0];
    vec *w_per_V = results->rows[1];
    vec *w = results->rows[2];
    for (size_t i = 0; i < count; i++) {
        s[i] = results->probes.x[1][i] - results->probes.x[0][i];
        w[i] = w_per_V[i] = zero();
    }
    if (cell->divided) {
        sum_stiffness(results, (vec[]){V, L}, M);
        sum_stiffness(results, (vec[]){splat(-1), splat(1)}, results->difference);
        factor(M, count, w);
        symmetric_times(results->difference, s, count, w_per_V);
        solve(M, count, w_per_V);
    }
    vec inv_sum = recip(sum_of(w_per_V, count));
    for (size_t along = ALONG_P; along < results->length; along++) {
        bool by_amount = along >= ALONG_N;
        vec scale = by_amount ? cell->inv_total : splat(1);
        if (cell->divided) {
            push_of(results, along, w);
            solve(M, count, w);
        }
        vec dV = choose(divided, -sum_of(w, count) * inv_sum, zero());
        results->sides[0].fraction[along] = zero() - scale * dV;
        results->sides[1].fraction[along] = scale * dV;
        for (size_t i = 0; i < count; i++) {
            bool added = along == ALONG_N + i;
            vec dz = by_amount ? (double)added - z[i] : zero();
            vec w_i = choose(divided, madd(w_per_V[i], dV, by_amount ? w[i] - s[i] : w[i]), zero());
            vec common = nmadd(s[i], dV, dz);
            vec scale_i = added ? scale : choose(above(z[i], ABSENT), scale, zero());
            results->sides[0].x[along * count + i] = scale_i * nmadd(V, w_i, common);
            results->sides[1].x[along * count + i] = scale_i * madd(L, w_i, common);
        }
    }
}
