/* Bowers and Helgeson's parameters, which are published in MPa, cm3/mol and Celsius. */
#include "model.h"

real salt_percent(const model *fluid, const real *n) {
    const real water = fluid->water < 0 ? 0 : WATER_GRAMS * n[fluid->water];
    const real salt = fluid->salt < 0 ? 0 : SALT_GRAMS * n[fluid->salt];
    return salt == 0 ? 0 : 100 * salt / (water + salt);
}

hot_parameters hot_brine(real T, real w) {
    const real t = T - 273.15;
    const real c0 = 4.881243 + t * (1.823047e-3 + t * (-1.712269e-5 + t * 6.479419e-9));
    const real c1 = 0.02636494 + t * (-5.36994e-4 + t * (2.687074e-6 - t * 4.321741e-9));
    const real c2 = 6.802827e-3 + t * (-9.48023e-5 + t * (3.770339e-7 - t * 5.075318e-10));
    const real c3 = 5.235827e-5 - t * 3.505272e-8;
    return (hot_parameters){14.6 - 0.04420283 * w,
                            101325 *
                                (111.3057 + (50.70033 - 8.05658 * w) * real_exp(-9.82646e-3 * t)),
                            101325 * real_exp(c0 + w * (c1 + w * (c2 + w * c3)))};
}

hot_parameters hot_gas(const component *gas, branches branch, real T) {
    const real t = T - 273.15;
    if (component_is(gas, "CO2")) {
        return (hot_parameters){29.7, 0.101325 * (73.03e6 - 0.0714e6 * t + 21.57 * t * t),
                                4.66095e6};
    }
    const int nitrogen = component_is(gas, "N2");
    const real a = nitrogen                  ? 5000 * (600 - T)
                   : component_is(gas, "C1") ? 2400 * (1575 - T)
                                             : 1e6 * gas->a_critical * real_sqrt(gas->Tc);
    return (hot_parameters){1e6 * gas->b, a, a < 0 || (nitrogen && branch.hot_nitrogen) ? 0 : a};
}

real hot_complex(real T) {
    const real K =
        10 / 1.01325 * real_exp(-11.071 + 5953 / T - 2746e3 / (T * T) + 464.6e6 / (T * T * T));
    return R * R * T * T * real_sqrt(T) * K / 2;
}

mixture bowers_helgeson(const model *fluid, branches branch, real T, const real *n) {
    const hot_parameters brine = hot_brine(T, branch.dry ? 0 : salt_percent(fluid, n));
    const real root_T = real_sqrt(T);
    real root[MODEL_COMPONENTS];
    mixture sum = {0, 0};
    for (size_t i = 0; i < fluid->size; i++) {
        const component *p = &fluid->components[i];
        const hot_parameters own = component_is_brine(p) ? brine : hot_gas(p, branch, T);
        root[i] = real_sqrt(own.unlike);
        sum.B += n[i] * own.b;
        sum.D += n[i] * n[i] * own.like;
        for (size_t j = 0; j < i; j++) {
            const component *q = &fluid->components[j];
            const int brines = component_is_brine(p) + component_is_brine(q);
            real a = brines == 2 ? brine.like : root[i] * root[j];
            if (brines == 1 && (component_is(p, "CO2") || component_is(q, "CO2"))) {
                a += hot_complex(T);
            }
            sum.D += 2 * n[i] * n[j] * a;
        }
    }
    return (mixture){sum.B / 1e6, sum.D / root_T / 1e6};
}
