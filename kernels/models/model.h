/* A fluid as the kernels see it: plain numbers in SI units, one per component unless a field says
 * otherwise. A value that the fluid lacks is NaN; the driver refuses outputs that need it. */
#ifndef FUGAX_KERNELS_MODELS_MODEL_H
#define FUGAX_KERNELS_MODELS_MODEL_H

#include <stdbool.h>
#include <stddef.h>

#define NO_COMPONENT ((size_t)-1)

/* The packing at a cubic's critical point, near enough, which parts gas-like from liquid-like. */
#define CRITICAL_PACKING 0.26

enum mixing_rule {
    MIXING_CONSTANT_KIJ,
    MIXING_VARYING_KIJ, /* some kij depend on T; Soreide-Whitson always takes this rule */
    MIXING_BOWERS_HELGESON
};

/* kij = k0 + k1 T + k2 T^2 + scale exp(rate T), for components i > j. */
struct fitted_pair {
    size_t i, j;
    double k0, k1, k2, scale, rate;
};

/* E_ij = sum of weight (298.15/T)^group_exponents[power] over the pair's terms, in Pa. */
struct group_term {
    size_t power;
    double weight;
};

/* a_ij = b_i b_j (a_i/b_i^2 + a_j/b_j^2 - E_ij)/2, for components i > j. */
struct group_pair {
    size_t i, j;
    size_t first_term, term_count;
};

struct interactions {
    const double *kij; /* [count][count]; 0 on the diagonal and for the pairs listed below */
    const double *one_minus_kij;
    const struct fitted_pair *fitted_pairs;
    size_t fitted_pair_count;
    const struct group_pair *group_pairs;
    size_t group_pair_count;
    const struct group_term *group_terms;
    const double *group_exponents; /* B_kl/A_kl - 1, once for each pair of groups in use */
    size_t group_exponent_count;
};

struct model {
    enum mixing_rule rule;
    size_t count;
    double delta1, delta2;

    /* Covolume, m3/mol. Bowers-Helgeson: Omega_b R Tc/Pc, unused for water, salt and CO2. */
    const double *b;
    const double *shift; /* s_i b_i, m3/mol; all zero unless `shifted` */
    bool shifted;

    /* sqrt(a_i/R) = |root_a0 + root_a1 sqrt(T)|. Bowers-Helgeson: root_a0^2 R is the constant a of
     * a gas without its own fit, Omega_a R^2 Tc^2.5/Pc, and root_a1 is 0. */
    const double *root_a0, *root_a1;

    struct interactions pairs; /* unused by Bowers-Helgeson */

    /* Soreide-Whitson, with water among the components: its sqrt(a/R) is
     * |water_root_a[0] + water_root_a[1] T + water_root_a[2]/T^3| in every phase. */
    bool has_brine;
    double water_root_a[3];
    double salinity; /* mol/kg */
    struct interactions aqueous_pairs;

    /* Indices, or NO_COMPONENT. Soreide-Whitson needs `water`, Bowers-Helgeson all five. */
    size_t water, salt, co2, methane, nitrogen;

    /* For trial phases and phase labels, so never NaN: `label_Vc` is estimated where Vc is not
     * given, omega is 0 where the model needs none, and Bowers-Helgeson's salt takes water's. */
    const double *Tc, *Pc, *omega, *label_Vc;

    const double *molar_mass;
    const double *cp; /* [count][cp_terms], J/(mol K), ascending powers of T, padded with zeros */
    size_t cp_terms;  /* at least 1 */
    const double *h0, *s0;

    const double *viscosity_Vc;
    double lbc[5];
};

#endif
