/* Soreide and Whitson's correlations for brine, with Chabab's refits. */
#include "model.h"

static quad molality(const model *fluid) {
    return number_or(fluid->json, "salinity", 0);
}

quad brine_root_alpha(const model *fluid, quad Tr) {
    return 1 + 0.4530 * (1 - Tr * (1 - 0.0103 * powf128(molality(fluid), 1.1))) +
           0.0034 * (1 / (Tr * Tr * Tr) - 1);
}

quad brine_aqueous_kij(const model *fluid, const component *gas, quad T) {
    const quad m = molality(fluid);
    const quad Tr = T / gas->Tc;
    if (component_is(gas, "CO2") && json_object_get(fluid->json, "aqueous_co2")) {
        const quad t = T / 304.13;
        return t * (0.43575155 - 0.05766906744 * t + 0.00826464849 * t * m) +
               m * m * (0.00129539193 - 0.0016698848 * t) - 0.47866096;
    }
    if (component_is(gas, "CO2")) {
        return -0.31092 * (1 + 0.15587 * powf128(m, 0.7505)) +
               0.23580 * (1 + 0.17837 * powf128(m, 0.979)) * Tr -
               21.2566 * expf128(-6.7222 * Tr - m);
    }
    if (component_is(gas, "N2")) {
        return -1.70235 * (1 + 0.025587 * powf128(m, 0.75)) +
               0.44338 * (1 + 0.08126 * powf128(m, 0.75)) * Tr;
    }
    if (component_is(gas, "H2S")) {
        return -0.20441 + 0.23426 * Tr;
    }
    if (component_is(gas, "H2")) {
        return -2.11917 * (1 - 0.0226322 * m) + 0.14888 * Tr * (1 - 0.0044736 * m) -
               13.01835 * expf128(-0.43946 * Tr);
    }
    const quad w = gas->omega;
    return (1.1120 - 1.7369 * powf128(w, -0.1)) * (1 + 0.017407 * m) +
           (1.1001 + 0.8360 * w) * Tr * (1 + 0.033516 * m) +
           (-0.15742 - 1.0988 * w) * Tr * Tr * (1 + 0.011478 * m);
}

quad brine_other_kij(const component *gas, quad T) {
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
