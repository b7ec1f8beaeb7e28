/* Soreide and Whitson's correlations for brine, with Chabab's refits and fugax's correction. */
#include "model.h"

#include "support/support.h"

#include <string.h>

real brine_root_alpha(real Tr, real m) {
    return 1 + 0.4530 * (1 - Tr * (1 - 0.0103 * real_pow(m, 1.1))) +
           0.0034 * (1 / (Tr * Tr * Tr) - 1);
}

real brine_aqueous_kij(const model *fluid, const component *gas, real T, real m) {
    const real Tr = T / gas->Tc;
    if (component_is(gas, "CO2") && json_object_get(fluid->json, "aqueous_co2")) {
        const real t = T / 304.13;
        return t * (0.43575155 - 0.05766906744 * t + 0.00826464849 * t * m) +
               m * m * (0.00129539193 - 0.0016698848 * t) - 0.47866096;
    }
    if (component_is(gas, "CO2")) {
        return -0.31092 * (1 + 0.15587 * real_pow(m, 0.7505)) +
               0.23580 * (1 + 0.17837 * real_pow(m, 0.979)) * Tr -
               21.2566 * real_exp(-6.7222 * Tr - m);
    }
    if (component_is(gas, "N2")) {
        return -1.70235 * (1 + 0.025587 * real_pow(m, 0.75)) +
               0.44338 * (1 + 0.08126 * real_pow(m, 0.75)) * Tr;
    }
    if (component_is(gas, "H2S")) {
        return -0.20441 + 0.23426 * Tr;
    }
    if (component_is(gas, "H2")) {
        return -2.11917 * (1 - 0.0226322 * m) + 0.14888 * Tr * (1 - 0.0044736 * m) -
               13.01835 * real_exp(-0.43946 * Tr);
    }
    const real w = gas->omega;
    return (1.1120 - 1.7369 * real_pow(w, -0.1)) * (1 + 0.017407 * m) +
           (1.1001 + 0.8360 * w) * Tr * (1 + 0.033516 * m) +
           (-0.15742 - 1.0988 * w) * Tr * Tr * (1 + 0.011478 * m);
}

real brine_other_kij(const component *gas, real T) {
    static const struct {
        const char *name;
        double kij;
    } constants[] = {{"C1", 0.4850}, {"C2", 0.4920},  {"C3", 0.5525}, {"nC4", 0.5091},
                     {"N2", 0.4778}, {"CO2", 0.1896}, {"H2", 0.468}};
    for (size_t k = 0; k < sizeof constants / sizeof *constants; k++) {
        if (component_is(gas, constants[k].name)) {
            return constants[k].kij;
        }
    }
    return component_is(gas, "H2S") ? 0.19031 - 0.05965 * T / gas->Tc : 0.5;
}

void read_correction(model *fluid) {
    const json_t *water = fluid->components[fluid->water].json;
    const char *choice = json_string_value(json_object_get(fluid->json, "aqueous_correction"));
    fluid->is_corrected = choice ? strcmp(choice, "fitted") == 0
                                 : number_or(water, "shift", 0) == 0 &&
                                       !json_object_get(water, "omega_a") &&
                                       !json_object_get(water, "omega_b");
    size_t k = 0;
    for (table row = table_open("brine_correction"); table_next(&row); k++) {
        assert_that(k < CORRECTION_TERMS, "the correction has too many terms");
        fluid->correction[k] =
            (correction_term){(int)table_number(&row, "i"), (int)table_number(&row, "j"),
                              (int)table_number(&row, "k"), table_number(&row, "c_J_mol")};
    }
}

static real power(real x, int exponent) {
    real product = 1;
    for (int k = 0; k < exponent; k++) {
        product *= x;
    }
    return product;
}

/* It holds from 260 to 640 K and up to 200 MPa. The library goes on differently beyond. */
addition brine_correction(const model *fluid, size_t i, real P, real T, real m) {
    if (!fluid->is_corrected || (int)i != fluid->water) {
        const real v = fluid->is_corrected && (int)i == fluid->co2 ? 2.0e-6 : 0;
        return (addition){v * P, v, 0};
    }
    addition sum = {0, 0, 0.01801528 * m * 0.05844277};
    for (const correction_term *t = fluid->correction; t < fluid->correction + CORRECTION_TERMS;
         t++) {
        const real f = t->of_T < 0 ? T / 373.15 - 1 : power(373.15 / T - 1, t->of_T);
        const real factor = t->c * f * power(m, t->of_m);
        sum.g += factor * power(P / 1e8, t->of_P);
        sum.v += factor * t->of_P * power(P / 1e8, t->of_P - 1) / 1e8;
    }
    return sum;
}
