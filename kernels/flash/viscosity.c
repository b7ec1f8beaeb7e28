/* The viscosity of a phase: Lohrenz, Bray and Clark (1964), and for brine Batzle and Wang (1992).
 * Both are in cP. */
#include "results.h"

#define CENTIPOISE 1e-3

/* xi = Tc^(1/6) M^(-1/2) Pc^(-2/3), with M in g/mol and Pc in atm; this gives 1/xi. */
static vec inverse_xi(vec Tc, vec molar_mass, vec Pc) {
    vec M = 1e3 * molar_mass;
    vec atm_squared = (Pc * Pc) * (1 / (101325.0 * 101325.0));
    return exponential((1.0 / 6) * logarithm(M * M * M * atm_squared * atm_squared / Tc));
}

void prepare_viscosity(const struct model *model, vec *constants) {
    for (size_t i = 0; i < model->count; i++) {
        constants[i] =
            inverse_xi(splat(model->Tc[i]), splat(model->molar_mass[i]), splat(model->Pc[i]));
    }
}

/* A value with its slope by one variable. */
struct sloped {
    vec value, slope;
};

/* mu xi = 34e-5 Tr^0.94 up to Tr = 1.5, and 17.78e-5 (4.58 Tr - 1.67)^0.625 above. */
static struct sloped dilute_gas(const struct results *results, size_t i) {
    double Tc = results->batch->model->Tc[i];
    vec Tr = results->t.T / Tc;
    mask hot = above(Tr, 1.5);
    vec base = choose(hot, 4.58 * Tr - 1.67, Tr);
    vec exponent = choose(hot, splat(0.625), splat(0.94));
    vec mu = choose(hot, splat(17.78e-5), splat(34e-5)) * exponential(exponent * logarithm(base)) *
             results->dilute_viscosity[i];
    return (struct sloped){mu, mu * exponent * recip(base) *
                                   choose(hot, splat(4.58 / Tc), splat(1 / Tc))};
}

/* The term of the reduced density r: (c0 + c1 r + ... + c4 r^4)^4 - 1e-4. */
static struct sloped dense_term(const struct model *model, vec r) {
    struct series root = series_polynomial(r, model->lbc, 5);
    vec cube = root.by[0] * root.by[0] * root.by[0];
    return (struct sloped){cube * root.by[0] - 1e-4, 4.0 * cube * root.by[1]};
}

/* mu = mu0 + dense(r)/xi, with mu0 = sum(x mu sqrt M)/sum(x sqrt M) and r = sum(x Vc)/v */
static void lohrenz_bray_clark(const struct results *results, size_t side, vec *list) {
    const struct model *model = results->batch->model;
    size_t count = model->count;
    const vec *x = results->probes.x[side];
    const vec *volume = results->sides[side].volume;
    vec *by_x = results->rows[0];
    struct sloped mu0 = {zero(), zero()};
    vec weight = zero();
    for (size_t i = 0; i < count; i++) {
        struct sloped gas = dilute_gas(results, i);
        vec share = x[i] * sqrt(model->molar_mass[i]);
        by_x[i] = gas.value;
        mu0 = (struct sloped){madd(share, gas.value, mu0.value), madd(share, gas.slope, mu0.slope)};
        weight += share;
    }
    vec inv_weight = recip(weight);
    mu0 = (struct sloped){mu0.value * inv_weight, mu0.slope * inv_weight};
    vec Tc = average(x, model->Tc, count);
    vec M = average(x, model->molar_mass, count);
    vec Pc = average(x, model->Pc, count);
    vec inv_xi = inverse_xi(Tc, M, Pc);
    vec inv_v = recip(volume[VALUE]);
    vec r = average(x, model->viscosity_Vc, count) * inv_v;
    struct sloped dense = dense_term(model, r);
    vec excess = dense.value * inv_xi;
    list[VALUE] = mu0.value + excess;
    if (results->length == 1) {
        return;
    }
    vec by_Vc = dense.slope * inv_xi * inv_v;
    vec by_Tc = (-1.0 / 6) * excess * recip(Tc);
    vec by_M = 0.5 * excess * recip(M);
    vec by_Pc = (2.0 / 3) * excess * recip(Pc);
    for (size_t i = 0; i < count; i++) {
        by_x[i] = (by_x[i] - mu0.value) * inv_weight * sqrt(model->molar_mass[i]) +
                  by_Vc * model->viscosity_Vc[i] + by_Tc * model->Tc[i] +
                  by_M * model->molar_mass[i] + by_Pc * model->Pc[i];
    }
    follow_equilibrium(results, side, zero(), mu0.slope, by_x, list);
    for (size_t along = ALONG_P; along < results->length; along++) {
        list[along] = nmadd(by_Vc * r, volume[along], list[along]);
    }
}

/* With S the mass fraction of salt and t in Celsius, held at 1 below that:
 * mu = 0.1 + 0.333 S + (1.65 + 91.9 S^3) exp(-(0.42 (S^0.8 - 0.17)^2 + 0.045) t^0.8) */
static struct sloped batzle_wang(const struct model *model, vec T) {
    double salt = model->salinity * 58.44277e-3;
    double S = salt / (1 + salt);
    double offset = pow(S, 0.8) - 0.17;
    vec t = greater(splat(1), T - 273.15);
    vec exponent = -(0.42 * offset * offset + 0.045) * exponential(0.8 * logarithm(t));
    vec falling = (1.65 + 91.9 * S * S * S) * exponential(exponent);
    return (struct sloped){0.1 + 0.333 * S + falling,
                           choose(above(t, 1), 0.8 * falling * exponent * recip(t), zero())};
}

void find_viscosity(const struct results *results, size_t side) {
    vec *list = results->sides[side].viscosity;
    mask aqueous = results->probes.aqueous[side];
    lohrenz_bray_clark(results, side, list);
    struct sloped brine = any(aqueous) ? batzle_wang(results->batch->model, results->t.T)
                                       : (struct sloped){zero(), zero()};
    for (size_t k = 0; k < results->length; k++) {
        list[k] = CENTIPOISE * choose(aqueous,
                                      k == VALUE     ? brine.value
                                      : k == ALONG_T ? brine.slope
                                                     : zero(),
                                      list[k]);
    }
}
