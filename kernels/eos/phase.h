/* One mole of one phase, in LANES cells. */
#ifndef FUGAX_KERNELS_EOS_PHASE_H
#define FUGAX_KERNELS_EOS_PHASE_H

#include "kernels/cells/prefetch.h"
#include "kernels/models/mixing/mixture.h"

struct phase {
    struct mixture mixture;
    vec p;                /* P/RT */
    struct conditions at; /* only for derivatives by P or T */

    /* Lanes that take the smallest or the largest root. The rest take the stable one. */
    mask want_liquid, want_vapor;

    /* With W the volume before the shift: */
    vec free;   /* W - B */
    vec r;      /* 1/(W - B) */
    vec r1, r2; /* 1/(W + delta B) */
    vec inv_B;
    vec f;     /* ln((W + delta1 B)/(W + delta2 B))/(B (delta1 - delta2)) */
    vec log_y; /* ln(p (W - B)) */
    mask three_roots, took_liquid;
};

#define solve_roots KERNEL(solve_roots)
#define hold_volumes KERNEL(hold_volumes)
#define take_volumes KERNEL(take_volumes)

/* Completes up to STRIP phases from their mixture, p and wants; `inv_p` is RT/P.
 * `ahead` may be NULL. */
void solve_roots(const struct model *model, struct phase *phases, const vec *inv_p, size_t count,
                 struct prefetcher *ahead);

/* Completes up to STRIP phases from their mixture and `free`. */
void take_volumes(const struct model *model, struct phase *phases, size_t count);

/* The same, but they keep their p. Their ln phi is then ln(f/x) less the logarithm of that
 * pressure, whatever their own. */
void hold_volumes(const struct model *model, struct phase *phases, size_t count);

INLINE vec own_pressure(const struct phase *phase) {
    return nmadd(phase->mixture.d[0], phase->r1 * phase->r2, phase->r);
}

/* b/v, with the unshifted volume. */
INLINE vec reduced_density(const struct phase *phase) {
    return phase->mixture.B * recip(phase->free + phase->mixture.B);
}

/* Lanes far enough from overflow for the third derivatives, and with a d/B that leaves the root its
 * precision. A real fluid passes that bound only below a kelvin. */
INLINE mask representable(const struct phase *phase) {
    return both(between(phase->free, 1e-30, 1e30),
                below(magnitude(phase->mixture.d[0]) * phase->inv_B, 1e5));
}

#endif
