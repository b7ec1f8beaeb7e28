/* Derivatives of s^k phi(w) by the amounts of water and salt, where s is their sum and w the mass
 * percent of salt. Every salt term of Bowers-Helgeson has this shape, with k = 1 or 2. */
#ifndef FUGAX_KERNELS_MODELS_MIXING_SALT_PERCENT_H
#define FUGAX_KERNELS_MODELS_MIXING_SALT_PERCENT_H

#include "kernels/models/salt.h"
#include "mixture.h"

enum { WATER, SALT, BRINE_SPECIES };

#define WATER_MASS (1e3 * WATER_MOLAR_MASS)
#define SALT_MASS (1e3 * SALT_MOLAR_MASS)

struct brine {
    vec s, inv_s, w;
    vec w_n[BRINE_SPECIES];    /* s dw/dn */
    vec mass_n[BRINE_SPECIES]; /* s dln(mass)/dn */
    struct series h[2];        /* h(w) and dh/dw of bowers_helgeson.c */
    struct series H;
};

INLINE size_t brine_index(const struct model *model, size_t species) {
    return species == WATER ? model->water : model->salt;
}

INLINE vec brine_amount(const struct model *model, const vec *x, size_t species) {
    size_t i = brine_index(model, species);
    return i == NO_COMPONENT ? zero() : x[i];
}

/* A cell with no brine to speak of holds w at 0. */
INLINE void measure_brine(const struct model *model, const vec *x, struct brine *brine) {
    vec water = brine_amount(model, x, WATER);
    vec salt = brine_amount(model, x, SALT);
    vec s = water + salt;
    mask wet = above(s, 1e-80);
    vec inv_mass = choose(wet, recip(madd(water, splat(WATER_MASS), SALT_MASS * salt)), zero());
    brine->s = s;
    brine->inv_s = choose(wet, recip(s), zero());
    brine->w = 100 * SALT_MASS * salt * inv_mass;
    brine->mass_n[WATER] = WATER_MASS * s * inv_mass;
    brine->mass_n[SALT] = SALT_MASS * s * inv_mass;
    brine->w_n[WATER] = -brine->w * brine->mass_n[WATER];
    brine->w_n[SALT] = 100 * WATER_MASS * water * inv_mass * brine->mass_n[SALT];
}

/* s^2 d2w/dn_a dn_b */
INLINE vec w_second(const struct brine *brine, size_t a, size_t b) {
    return -madd(brine->w_n[a], brine->mass_n[b], brine->w_n[b] * brine->mass_n[a]);
}

/* The next three take phi[m] = d^m phi/dw^m, and give s^(order - k) times the derivative. */

INLINE struct series brine_first(const struct brine *brine, double k, const struct series phi[2],
                                 size_t a) {
    return series_madd(brine->w_n[a], phi[1], series_scaled(phi[0], splat(k)));
}

INLINE vec brine_second(const struct brine *brine, double k, const vec phi[3], size_t a, size_t b) {
    const vec *w = brine->w_n;
    return k * (k - 1) * phi[0] + phi[1] * (k * (w[a] + w[b]) + w_second(brine, a, b)) +
           phi[2] * w[a] * w[b];
}

/* For k = 1 or 2, where phi itself drops out. */
static inline vec brine_third(const struct brine *brine, double k, const vec phi[4], size_t a,
                              size_t b, size_t c) {
    const size_t cycle[] = {a, b, c, a, b};
    const vec *w = brine->w_n;
    const vec *mass = brine->mass_n;
    vec sum = phi[3] * w[a] * w[b] * w[c];
    for (size_t turn = 0; turn < 3; turn++) {
        size_t i = cycle[turn];
        size_t j = cycle[turn + 1];
        size_t l = cycle[turn + 2];
        vec w_jl = w_second(brine, j, l);
        sum += phi[1] * (w[i] * (k * (k - 1) + 2.0 * mass[j] * mass[l]) + k * w_jl) +
               phi[2] * (w[i] * w_jl + k * w[j] * w[l]);
    }
    return sum;
}

#endif
