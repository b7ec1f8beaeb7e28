/* The viscosity of water with m mol/kg of NaCl, at t Celsius. */
#include "viscosity.h"

#include "kernels/models/salt.h"

#define LN_TEN 2.302585092994045684

/* Batzle and Wang (Geophysics 57 (1992) 1396), in cP. With S the mass fraction of salt, and t held
 * at 1 below that:  mu = 0.1 + 0.333 S + (1.65 + 91.9 S^3) exp(-(0.42 (S^0.8 - 0.17)^2 + 0.045)
 * t^0.8) */
static struct viscosity batzle_wang(const struct conditions *at) {
    vec per_mass = recip(1.0 + SALT_MOLAR_MASS * at->salinity);
    vec S = SALT_MOLAR_MASS * at->salinity * per_mass;
    vec S_m = SALT_MOLAR_MASS * per_mass * per_mass;
    vec offset = raised(S, splat(0.8)) - 0.17;
    vec offset_S =
        0.8 * raised(greater(splat(SALT_MOLAR_MASS * LEAST_SLOPED_SALINITY), S), splat(-0.2));
    vec t = greater(splat(1), at->T - 273.15);
    vec warmth = raised(t, splat(0.8));
    vec exponent = -(0.42 * offset * offset + 0.045) * warmth;
    vec decay = exponential(exponent);
    vec falling = (1.65 + 91.9 * S * S * S) * decay;
    vec by_S = 0.333 + 3 * 91.9 * S * S * decay - 0.84 * offset * offset_S * warmth * falling;
    return (struct viscosity){
        .value = 1e-3 * (0.1 + 0.333 * S + falling),
        .by_T = choose(above(t, 1), 0.8e-3 * falling * exponent * recip(t), zero()),
        .by_salinity = 1e-3 * by_S * S_m};
}

/* x between the bounds. Beyond them it levels off smoothly, within `width`. */
static struct sloped levelled(vec x, double low, double high, double width) {
    vec held = clamp(x, splat(low), splat(high));
    vec slope = exponential(magnitude(x - held) * (-1 / width));
    return (struct sloped){held + times_sign(width * (1.0 - slope), x - held), slope};
}

static struct sloped sloped_polynomial(vec x, const double *c, size_t terms) {
    struct series sum = series_polynomial(x, c, terms);
    return (struct sloped){sum.by[0], sum.by[1]};
}

/* Where Kestin's polynomials hold: Celsius, Pa and mol/kg. */
#define COLDEST 0.0
#define HOTTEST 200.0
#define MOST_P 2e8
#define SALTIEST 6.0

/* log10 of water's viscosity over that at 20 C. Beyond the bounds it goes on linearly in 1/T, as a
 * liquid's does. */
static struct sloped water_term(const struct conditions *at) {
    static const double c[] = {0, 1.2378, -1.303e-3, 3.06e-6, 2.55e-8};
    vec held = clamp(at->T, splat(273.15 + COLDEST), splat(273.15 + HOTTEST));
    struct sloped top = sloped_polynomial(293.15 - held, c, 5);
    vec inv_bottom = recip(held + (96 - 273.15));
    vec W = top.value * inv_bottom;
    vec W_T = -(top.slope + W) * inv_bottom;
    vec ratio = held * at->inv_T;
    return (struct sloped){madd(W_T * ratio, at->T - held, W), W_T * ratio * ratio};
}

/* The pressure coefficient, in 1/GPa:  b = bw + (bs - bw)(2.5 r - 2 r^2 + r^3/2),  r = m/ms */
static struct viscosity pressure_term(vec T, vec m) {
    static const double of_water[] = {-1.297, 5.74e-2, -6.97e-4, 4.47e-6, -1.05e-8};
    static const double of_saturated[] = {0.545, 2.8e-3};
    static const double solubility[] = {6.044, 2.8e-3, 3.6e-5};
    static const double blend[] = {0, 2.5, -2, 0.5};
    struct sloped t = levelled(T - 273.15, COLDEST, HOTTEST, 5);
    struct sloped bw = sloped_polynomial(t.value, of_water, 5);
    struct sloped bs = sloped_polynomial(t.value, of_saturated, 2);
    struct sloped ms = sloped_polynomial(t.value, solubility, 3);
    vec inv_ms = recip(ms.value);
    struct sloped share = sloped_polynomial(m * inv_ms, blend, 4);
    vec by_m = (bs.value - bw.value) * share.slope * inv_ms;
    vec by_t = bw.slope + (bs.slope - bw.slope) * share.value - by_m * m * inv_ms * ms.slope;
    return (struct viscosity){.value = madd(bs.value - bw.value, share.value, bw.value),
                              .by_T = by_t * t.slope,
                              .by_salinity = by_m};
}

/* Kestin, Khalifa and Correia (J. Phys. Chem. Ref. Data 10 (1981) 71), with the mole fraction x of
 * CO2 after Calabrese et al. (J. Chem. Eng. Data 64 (2019) 3831):
 *
 *   mu = 1.002e-3 10^(A + (1 + B) W) (1 + b P) exp(65.56 x exp(-2.468 (T/142 - 1))) */
static struct viscosity kestin(const struct conditions *at, vec pressure, vec x, vec *by_x) {
    static const double of_A[] = {0, 3.324e-2, 3.624e-3, -1.879e-4};
    static const double of_1_plus_B[] = {1, -3.96e-2, 1.02e-2, -7.02e-4};
    const double co2_rate = -2.468 / 142;
    struct sloped m = levelled(at->salinity, 0, SALTIEST, 2);
    struct sloped P = levelled(pressure, -MOST_P, MOST_P, MOST_P);
    struct sloped A = sloped_polynomial(m.value, of_A, 4);
    struct sloped B = sloped_polynomial(m.value, of_1_plus_B, 4);
    struct sloped W = water_term(at);
    struct viscosity b = pressure_term(at->T, m.value);
    vec co2 = 65.56 * exponential(co2_rate * (at->T - 142.0));
    vec plain = 1.002e-3 * exponential(madd(co2, x, LN_TEN * madd(B.value, W.value, A.value)));
    vec by_b = 1e-9 * P.value * plain;
    vec mu = madd(by_b, b.value, plain);
    *by_x = mu * co2;
    return (struct viscosity){
        .value = mu,
        .by_P = 1e-9 * plain * b.value * P.slope,
        .by_T = mu * (LN_TEN * B.value * W.slope + co2_rate * co2 * x) + by_b * b.by_T,
        .by_salinity =
            (mu * LN_TEN * madd(B.slope, W.value, A.slope) + by_b * b.by_salinity) * m.slope};
}

struct viscosity brine_viscosity(const struct model *model, const struct viscous_phase *phase,
                                 vec *by_co2) {
    if (model->traits.has_brine && !model->traits.corrects_brine) {
        *by_co2 = zero();
        return batzle_wang(phase->at);
    }
    vec x = model->co2 == NO_COMPONENT ? zero() : phase->mixture->x[model->co2];
    return kestin(phase->at, phase->P, x, by_co2);
}
