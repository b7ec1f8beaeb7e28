/* ln phi and its Jacobian at trial compositions. Volume shifts cancel between phases, and are left
 * out. */
#ifndef FUGAX_KERNELS_FLASH_PROBE_H
#define FUGAX_KERNELS_FLASH_PROBE_H

#include "batch.h"

#define take_probes KERNEL(take_probes)
#define evaluate_probes KERNEL(evaluate_probes)
#define evaluate_pairs KERNEL(evaluate_pairs)
#define sum_jacobians KERNEL(sum_jacobians)

void take_probes(struct arena *arena, const struct model *model, int order, size_t length,
                 struct probes *probes);

/* Sets all that a probe needs but its x. It takes the stable root. */
INLINE void aim_probe(struct probes *probes, size_t k, const vec *thermal, vec p, vec inv_p) {
    probes->thermal[k] = thermal;
    probes->phases[k].p = p;
    probes->inv_p[k] = inv_p;
    probes->phases[k].want_liquid = probes->phases[k].want_vapor = no_lanes();
}

/* Completes the first `length` probes. With Soreide-Whitson, a dilute aqueous liquid takes
 * the aqueous kij. */
void evaluate_probes(const struct batch *batch, struct probes *probes, size_t length);

/* The same for the two phases of each split, with T-derivatives of the mixing up to `order`. */
void evaluate_pairs(const struct batch *batch, struct probes *probes, size_t pairs, int order);

INLINE vec packing_of(const struct phase *phase) {
    return phase->mixture.B * recip(phase->free + phase->mixture.B);
}

INLINE struct nature nature_of(const struct probes *probes, size_t k) {
    return (struct nature){packing_of(&probes->phases[k]),
                           choose(probes->aqueous[k], splat(1), zero())};
}

/* M_ij = constant + the sum over one or two adjacent phases of weight times d ln phi_i/dn_j. */
void sum_jacobians(const struct batch *batch, const struct phase *phases, const vec *weights,
                   size_t length, double constant, vec *M);

#endif
