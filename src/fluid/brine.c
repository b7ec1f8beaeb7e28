/* Soreide and Whitson, Fluid Phase Equilib. 77 (1992) 217, with its errata, and the refits of
 * Chabab et al. for CO2 (doi 10.1016/j.ijggc.2019.102825) and H2
 * (doi 10.1016/j.ijhydene.2023.10.290). The figures were read in public transcriptions. m is the
 * molality of NaCl. */
#include "interactions.h"

#include <math.h>

/* sqrt(alpha) = 1 + 0.4530 (1 - Tr (1 - 0.0103 m^1.1)) + 0.0034 (Tr^-3 - 1) */
void fgx_set_brine_attraction(struct model *model, double critical_root_a) {
    double Tc = model->Tc[model->water];
    double salt = 1 - 0.0103 * pow(model->salinity, 1.1);
    model->water_root_a[0] = critical_root_a * (1 + 0.4530 - 0.0034);
    model->water_root_a[1] = critical_root_a * -0.4530 * salt / Tc;
    model->water_root_a[2] = critical_root_a * 0.0034 * Tc * Tc * Tc;
}

void fgx_non_aqueous_pair(const fugax_fluid *fluid, size_t gas, struct fitted_pair *pair) {
    static const struct {
        const char *id;
        double constant, per_Tr;
    } defaults[] = {{"C1", 0.4850, 0},  {"C2", 0.4920, 0},         {"C3", 0.5525, 0},
                    {"nC4", 0.5091, 0}, {"N2", 0.4778, 0},         {"CO2", 0.1896, 0},
                    {"H2", 0.468, 0},   {"H2S", 0.19031, -0.05965}};
    pair->k0 = 0.5;
    for (size_t k = 0; k < sizeof defaults / sizeof *defaults; k++) {
        if (fgx_is_species(&fluid->components[gas], defaults[k].id)) {
            pair->k0 = defaults[k].constant;
            pair->k1 = defaults[k].per_Tr / fluid->model.Tc[gas];
        }
    }
}

/* The correlations below set coefficients of the reduced temperature. */

static void hydrocarbon(double w, double m, struct fitted_pair *k) {
    k->k0 = (1.1120 - 1.7369 * pow(w, -0.1)) * (1 + 0.017407 * m);
    k->k1 = (1.1001 + 0.8360 * w) * (1 + 0.033516 * m);
    k->k2 = (-0.15742 - 1.0988 * w) * (1 + 0.011478 * m);
}

static void nitrogen(double m, struct fitted_pair *k) {
    k->k0 = -1.70235 * (1 + 0.025587 * pow(m, 0.75));
    k->k1 = 0.44338 * (1 + 0.08126 * pow(m, 0.75));
}

static void carbon_dioxide(double m, struct fitted_pair *k) {
    k->k0 = -0.31092 * (1 + 0.15587 * pow(m, 0.7505));
    k->k1 = 0.23580 * (1 + 0.17837 * pow(m, 0.979));
    k->scale = -21.2566 * exp(-m);
    k->rate = -6.7222;
}

static void carbon_dioxide_refit(double m, struct fitted_pair *k) {
    k->k0 = 0.00129539193 * m * m - 0.47866096;
    k->k1 = 0.43575155 - 0.0016698848 * m * m;
    k->k2 = -0.05766906744 + 0.00826464849 * m;
}

static void hydrogen(double m, struct fitted_pair *k) {
    k->k0 = -2.11917 * (1 - 0.0226322 * m);
    k->k1 = 0.14888 * (1 - 0.0044736 * m);
    k->scale = -13.01835;
    k->rate = -0.43946;
}

fugax_code fgx_aqueous_pair(const fugax_fluid *fluid, size_t gas, struct fitted_pair *pair,
                            fugax_error *error) {
    const struct component *component = &fluid->components[gas];
    double m = fluid->salinity;
    double Tc = fluid->model.Tc[gas];
    if (!isnan(fluid->values[KEY_AQUEOUS_KIJ][gas])) {
        pair->k0 = fluid->values[KEY_AQUEOUS_KIJ][gas];
    } else if (fgx_is_species(component, "CO2") && fluid->chabab_co2) {
        carbon_dioxide_refit(m, pair);
        Tc = 304.13;
    } else if (fgx_is_species(component, "CO2")) {
        carbon_dioxide(m, pair);
    } else if (fgx_is_species(component, "N2")) {
        nitrogen(m, pair);
    } else if (fgx_is_species(component, "H2S")) {
        pair->k0 = -0.20441;
        pair->k1 = 0.23426;
    } else if (fgx_is_species(component, "H2")) {
        hydrogen(m, pair);
    } else if (fgx_is_hydrocarbon(fluid, gas)) {
        hydrocarbon(fluid->model.omega[gas], m, pair);
    } else {
        return fgx_fail(error, FUGAX_ERROR_MISSING,
                        "Soreide-Whitson has no aqueous kij for \"%s\", only for N2, CO2, H2S, H2 "
                        "and hydrocarbons with a positive omega: give that component an "
                        "\"aqueous_kij\"",
                        component->name);
    }
    pair->k1 /= Tc;
    pair->k2 /= Tc * Tc;
    pair->rate /= Tc;
    return FUGAX_OK;
}
