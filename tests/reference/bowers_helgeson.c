/* Bowers and Helgeson's parameters, which are published in MPa, cm3/mol and Celsius. */
#include "model.h"

typedef struct parameters {
    quad b, like, unlike;
} parameters;

static quad salt_percent(const model *fluid, const quad *n) {
    quad water = 0;
    quad salt = 0;
    for (size_t i = 0; i < fluid->size; i++) {
        water += component_is(&fluid->components[i], "H2O") ? 18.01528 * n[i] : 0;
        salt += component_is(&fluid->components[i], "NaCl") ? 58.44277 * n[i] : 0;
    }
    return salt == 0 ? 0 : 100 * salt / (water + salt);
}

static parameters of_brine(quad t, quad w) {
    const quad c0 = 4.881243 + t * (1.823047e-3 + t * (-1.712269e-5 + t * 6.479419e-9));
    const quad c1 = 0.02636494 + t * (-5.36994e-4 + t * (2.687074e-6 - t * 4.321741e-9));
    const quad c2 = 6.802827e-3 + t * (-9.48023e-5 + t * (3.770339e-7 - t * 5.075318e-10));
    const quad c3 = 5.235827e-5 - t * 3.505272e-8;
    return (parameters){14.6 - 0.04420283 * w,
                        101325 * (111.3057 + (50.70033 - 8.05658 * w) * expf128(-9.82646e-3 * t)),
                        101325 * expf128(c0 + w * (c1 + w * (c2 + w * c3)))};
}

static parameters of_gas(const component *gas, branches branch, quad T) {
    const quad t = T - 273.15;
    if (component_is(gas, "CO2")) {
        return (parameters){29.7, 0.101325 * (73.03e6 - 0.0714e6 * t + 21.57 * t * t), 4.66095e6};
    }
    const int nitrogen = component_is(gas, "N2");
    const quad a = nitrogen                  ? 5000 * (600 - T)
                   : component_is(gas, "C1") ? 2400 * (1575 - T)
                                             : 1e6 * gas->a_critical * sqrtf128(gas->Tc);
    return (parameters){1e6 * gas->b, a, a < 0 || (nitrogen && branch.hot_nitrogen) ? 0 : a};
}

mixture bowers_helgeson(const model *fluid, branches branch, quad T, const quad *n) {
    const parameters brine = of_brine(T - 273.15, branch.dry ? 0 : salt_percent(fluid, n));
    const quad root_T = sqrtf128(T);
    const quad K =
        10 / 1.01325 * expf128(-11.071 + 5953 / T - 2746e3 / (T * T) + 464.6e6 / (T * T * T));
    quad root[MODEL_COMPONENTS];
    mixture sum = {0, 0};
    for (size_t i = 0; i < fluid->size; i++) {
        const component *p = &fluid->components[i];
        const parameters own = component_is_brine(p) ? brine : of_gas(p, branch, T);
        root[i] = sqrtf128(own.unlike);
        sum.B += n[i] * own.b;
        sum.D += n[i] * n[i] * own.like;
        for (size_t j = 0; j < i; j++) {
            const component *q = &fluid->components[j];
            const int brines = component_is_brine(p) + component_is_brine(q);
            quad a = brines == 2 ? brine.like : root[i] * root[j];
            if (brines == 1 && (component_is(p, "CO2") || component_is(q, "CO2"))) {
                a += R * R * T * T * root_T * K / 2;
            }
            sum.D += 2 * n[i] * n[j] * a;
        }
    }
    return (mixture){sum.B / 1e6, sum.D / root_T / 1e6};
}
