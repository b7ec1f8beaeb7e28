/* The two potentials behind every output, as functions of five scalars. No model appears here.
 *
 * For N moles with covolume B, attraction d and volume shift C, and with W = V + C:
 *
 *   helmholtz(V) = -N ln(W - B) - d f(W, B)
 *   gibbs(p)     = helmholtz + p V, at the V where this is stationary, with p = P/RT
 *
 * They are A/RT and G/RT, less terms of the ideal gas that have no part in the chain. A jet holds
 * a potential's partial derivatives at N = 1. It leaves -ln(W - B) out of the value and of the
 * derivative by N, since each output merges that with a logarithm of its own. */
#ifndef FUGAX_KERNELS_EOS_POTENTIAL_H
#define FUGAX_KERNELS_EOS_POTENTIAL_H

#include "phase.h"

/* MECHANICAL is V or p. */
enum { MECHANICAL, AMOUNT, COVOLUME, ATTRACTION, SHIFT, VARIABLES };

struct jet {
    vec value;
    vec first[VARIABLES];
    vec second[VARIABLES * (VARIABLES + 1) / 2];                  /* by at2 */
    vec third[VARIABLES * (VARIABLES + 1) * (VARIABLES + 2) / 6]; /* by at3 */
};

/* Fills the jet up to `order`, but for the derivatives by SHIFT. The derivatives of f by B follow
 * from those by W, since f is homogeneous of degree -1. */
INLINE void helmholtz_jet(const struct model *model, const struct phase *phase, int order,
                          struct jet *jet) {
    enum { W = MECHANICAL, N = AMOUNT, B = COVOLUME, D = ATTRACTION };
    vec d = phase->mixture.d[0];
    vec volume = phase->free + phase->mixture.B;
    vec r = phase->r;
    vec r1 = phase->r1;
    vec r2 = phase->r2;
    vec r12 = r1 * r2;
    vec minus_f_B = nmadd(volume, r12, phase->f) * phase->inv_B;
    jet->value = -d * phase->f;
    jet->first[W] = -phase->p;
    jet->first[N] = zero();
    jet->first[B] = madd(d, minus_f_B, r);
    jet->first[D] = -phase->f;
    if (order < 2) {
        return;
    }
    vec rr = r * r;
    vec s1 = model->delta1 * r1;
    vec s2 = model->delta2 * r2;
    vec f_WB = r12 * (s1 + s2);
    vec minus_f_BB = madd(volume, f_WB, -2.0 * minus_f_B) * phase->inv_B;
    vec *second = jet->second;
    second[at2(W, W)] = nmadd(d, r12 * (r1 + r2), rr);
    second[at2(W, N)] = -r;
    second[at2(W, B)] = nmadd(d, f_WB, -rr);
    second[at2(W, D)] = r12;
    second[at2(N, B)] = r;
    second[at2(B, B)] = madd(d, minus_f_BB, rr);
    second[at2(B, D)] = minus_f_B;
    second[at2(N, N)] = second[at2(N, D)] = second[at2(D, D)] = zero();
    if (order < 3) {
        return;
    }
    vec rrr = 2.0 * rr * r;
    vec minus_f_WBB = 2.0 * r12 * (s1 * s1 + s1 * s2 + s2 * s2);
    vec *third = jet->third;
    for (size_t k = 0; k < tetrahedron(SHIFT); k++) {
        third[k] = zero();
    }
    third[at3(W, W, W)] = 2.0 * d * r12 * (r1 * r1 + r12 + r2 * r2) - rrr;
    third[at3(W, W, B)] = d * r12 * ((s1 + s2) * (r1 + r2) + s1 * r1 + s2 * r2) + rrr;
    third[at3(W, B, B)] = d * minus_f_WBB - rrr;
    third[at3(B, B, B)] = rrr - d * (3.0 * minus_f_BB + volume * minus_f_WBB) * phase->inv_B;
    third[at3(N, W, W)] = third[at3(N, B, B)] = rr;
    third[at3(N, W, B)] = -rr;
    third[at3(D, W, W)] = -r12 * (r1 + r2);
    third[at3(D, W, B)] = -f_WB;
    third[at3(D, B, B)] = minus_f_BB;
}

/* At constant V, the shift acts as the volume does. */
static inline void shift_helmholtz_jet(struct jet *jet, int order) {
    jet->first[SHIFT] = jet->first[MECHANICAL];
    for (size_t a = 0; order > 1 && a < VARIABLES; a++) {
        jet->second[at2(SHIFT, a)] = jet->second[at2(MECHANICAL, a % SHIFT)];
        for (size_t b = 0; order > 2 && b <= a; b++) {
            jet->third[at3(SHIFT, a, b)] = jet->third[at3(MECHANICAL, a % SHIFT, b % SHIFT)];
        }
    }
}

/* The derivative of helmholtz by a, b and c, where p counts as a variable that it lacks. */
INLINE vec third_or_zero(const struct jet *F, size_t a, size_t b, size_t c, size_t p_count) {
    return p_count ? zero() : F->third[at3(a, b, c)];
}

/* The Legendre transform from F = helmholtz. For a, b, c among p, N, B and d, with F_pW = 1:
 *
 *   W_a = -F_aW/F_WW,   G_a = F_a,   G_ab = F_ab + F_aW W_b
 *   G_abc = F_abc + (F_abW W_c + ...) + (F_aWW W_b W_c + ...) + F_WWW W_a W_b W_c
 *
 * The shift adds -p C. */
INLINE void gibbs_jet(const struct phase *phase, vec C, const struct jet *F, int order,
                      struct jet *G) {
    enum { W = MECHANICAL, P = MECHANICAL };
    vec V = phase->free + phase->mixture.B - C;
    G->value = madd(phase->p, V, F->value);
    G->first[P] = V;
    for (size_t a = AMOUNT; a < SHIFT; a++) {
        G->first[a] = F->first[a];
    }
    G->first[SHIFT] = -phase->p;
    if (order < 2) {
        return;
    }
    vec W_by[SHIFT];
    G->second[at2(P, P)] = W_by[P] = -recip(F->second[at2(W, W)]);
    for (size_t a = AMOUNT; a < SHIFT; a++) {
        G->second[at2(a, P)] = W_by[a] = F->second[at2(a, W)] * W_by[P];
        for (size_t b = AMOUNT; b <= a; b++) {
            G->second[at2(a, b)] = madd(F->second[at2(a, W)], W_by[b], F->second[at2(a, b)]);
        }
    }
    for (size_t a = 0; a < VARIABLES; a++) {
        G->second[at2(SHIFT, a)] = splat(a == P ? -1 : 0);
    }
    if (order < 3) {
        return;
    }
#pragma GCC unroll 4
    for (size_t a = 0; a < SHIFT; a++) {
        /* The sum above, one index at a time. */
        vec F_aWW = madd(F->third[at3(W, W, W)], W_by[a], third_or_zero(F, a, W, W, a == P));
#pragma GCC unroll 4
        for (size_t b = 0; b <= a; b++) {
            vec F_abW =
                madd(third_or_zero(F, W, b, W, b == P), W_by[a], third_or_zero(F, a, b, W, b == P));
            F_abW = madd(F_aWW, W_by[b], F_abW);
#pragma GCC unroll 4
            for (size_t c = 0; c <= b; c++) {
                vec F_abc = zero();
                if (c != P) {
                    vec F_aWc = madd(F->third[at3(W, W, c)], W_by[a], F->third[at3(a, W, c)]);
                    F_abc = madd(F_aWc, W_by[b],
                                 madd(F->third[at3(W, b, c)], W_by[a], F->third[at3(a, b, c)]));
                }
                G->third[at3(a, b, c)] = madd(F_abW, W_by[c], F_abc);
            }
        }
    }
    for (size_t k = tetrahedron(SHIFT); k < tetrahedron(VARIABLES); k++) {
        G->third[k] = zero();
    }
}

/* Z = p V/N with V = dG/dp, to one order less than G. */
static inline void compressibility_jet(const struct jet *G, vec p, int order, struct jet *Z) {
    enum { P = MECHANICAL, N = AMOUNT };
    vec V = G->first[P];
    Z->value = p * V;
    if (order < 1) {
        return;
    }
    vec s_by[VARIABLES] = {[P] = splat(1), [N] = -p}; /* of s = p/N */
    for (size_t a = 0; a < VARIABLES; a++) {
        Z->first[a] = madd(p, G->second[at2(P, a)], s_by[a] * V);
        for (size_t b = 0; order > 1 && b <= a; b++) {
            Z->second[at2(a, b)] = p * G->third[at3(P, a, b)] + s_by[a] * G->second[at2(P, b)] +
                                   s_by[b] * G->second[at2(P, a)];
        }
    }
    if (order > 1) {
        Z->second[at2(N, P)] -= V;
        Z->second[at2(N, N)] += 2.0 * p * V;
    }
}

#endif
