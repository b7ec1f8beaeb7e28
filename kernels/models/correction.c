/* For water,  g = sum of c_ijk f_i (P/1e8)^j m^k,  with f_i = (373.15/T - 1)^i but f_-1 = T/373.15
 * - 1. The coefficients are this project's fit to IAPWS-95, Al Ghafri et al. (J. Chem. Eng. Data 57
 * (2012) 1288) and Laliberte (ibid. 54 (2009) 1725). For CO2, g = v P. */
#include "correction.h"

enum { T_TERMS = 6, P_TERMS = 4, M_TERMS = 3 };

#define SCALE_T 373.15
#define SCALE_P 1e8
#define CO2_VOLUME 2.0e-6

/* By j, k and i + 1. */
static const double C[P_TERMS][M_TERMS][T_TERMS] = {
    {{2707.18, -32.42402, 3009.451, -1105.749, 5014.003, -1607.785},
     {-412.0336, -0.6447245, -431.0871, 351.9932, -93.13006},
     {0, 0, 0, -19.37386}},
    {{0, -373.7078, 248.4301, -349.52, 1352.551, -1795.657},
     {0, 36.02393, 13.29735, -50.94068},
     {0, 1.040249, -1.794575}},
    {{0, -15.04689, -60.18193, 79.38968}, {0, 1.885323}},
    {{0, 0.1798095}}};

/* Beyond these bounds, well outside the fit, the polynomials would make the heat capacity or the
 * compressibility negative. There their curvature fades over the given width. */
struct bounds {
    double low, high, width;
};

static const struct bounds T_BOUNDS = {260, 640, 20};
static const struct bounds P_BOUNDS = {-5e7, 2e8, 5e7};

INLINE vec within(vec x, struct bounds bounds) {
    return clamp(x, splat(bounds.low), splat(bounds.high));
}

/* Carries a function with its first `orders` derivatives from the bound to `beyond` past it. */
static void fade(vec beyond, double width, vec *f, size_t orders) {
    vec u = magnitude(beyond) * (1 / width);
    vec decay = exponential(-u);
    vec signed_width = times_sign(splat(width), beyond);
    f[0] += madd(f[1], beyond, f[2] * (width * width) * (decay - 1.0 + u));
    f[1] += f[2] * signed_width * (1.0 - decay);
    f[2] *= decay;
    if (orders > 3) {
        f[3] = choose(above(u, 0), -f[2] / signed_width, f[3]);
    }
}

static void temperature_basis(vec T, struct series f[T_TERMS]) {
    vec held = within(T, T_BOUNDS);
    vec inv_T = recip(held);
    f[0] = (struct series){{held * (1 / SCALE_T) - 1.0, splat(1 / SCALE_T), zero()}};
    f[1] = constant_series(splat(1));
    f[2] = power_law(SCALE_T * inv_T, -1, inv_T);
    f[2].by[0] -= 1.0;
    for (size_t i = 3; i < T_TERMS; i++) {
        f[i] = series_product(f[i - 1], f[2]);
    }
    for (size_t i = 0; !all(equal(held, T)) && i < T_TERMS; i++) {
        fade(T - held, T_BOUNDS.width, f[i].by, ORDERS);
    }
}

/* f[j][order] is a derivative of (P/1e8)^j. */
static void pressure_basis(vec P, vec f[P_TERMS][PRESSURE_ORDERS]) {
    vec held = within(P, P_BOUNDS);
    for (size_t order = 0; order < PRESSURE_ORDERS; order++) {
        f[0][order] = splat(order == 0);
    }
    for (size_t j = 1; j < P_TERMS; j++) {
        f[j][0] = f[j - 1][0] * held * (1 / SCALE_P);
        for (size_t order = 1; order < PRESSURE_ORDERS; order++) {
            f[j][order] = f[j - 1][order - 1] * ((double)j / SCALE_P);
        }
    }
    for (size_t j = 1; !all(equal(held, P)) && j < P_TERMS; j++) {
        fade(P - held, P_BOUNDS.width, f[j], PRESSURE_ORDERS);
    }
}

INLINE void correct_water(const struct conditions *at, vec P, bool slopes,
                          struct correction_term *term) {
    struct series of_T[T_TERMS];
    vec of_P[P_TERMS][PRESSURE_ORDERS];
    temperature_basis(at->T, of_T);
    pressure_basis(P, of_P);
    for (size_t j = 0; j < P_TERMS; j++) {
        struct series c[M_TERMS];
        for (size_t k = 0; k < M_TERMS; k++) {
            c[k] = constant_series(zero());
            for (size_t i = 0; i < T_TERMS; i++) {
                c[k] = C[j][k][i] != 0 ? series_madd(splat(C[j][k][i]), of_T[i], c[k]) : c[k];
            }
        }
        struct series value =
            series_madd(at->salinity, series_madd(at->salinity, c[2], c[1]), c[0]);
        term->g[0].by[0] = madd(of_P[j][0], value.by[0], term->g[0].by[0]);
        for (size_t order = 1; slopes && order < ORDERS; order++) {
            term->g[0].by[order] = madd(of_P[j][0], value.by[order], term->g[0].by[order]);
        }
        for (size_t order = 1; slopes && order < PRESSURE_ORDERS; order++) {
            term->g[order] = series_madd(of_P[j][order], value, term->g[order]);
        }
        for (size_t order = 0; slopes && order < 2; order++) {
            term->g_m[order] = series_madd(
                of_P[j][order], series_madd(2.0 * at->salinity, c[2], c[1]), term->g_m[order]);
        }
    }
}

static void keep_lanes(mask lanes, struct series *series, size_t count) {
    for (size_t k = 0; k < count; k++) {
        for (size_t order = 0; order < ORDERS; order++) {
            series[k].by[order] = choose(lanes, series[k].by[order], zero());
        }
    }
}

void find_correction(const struct model *model, const struct conditions *at, vec P, mask aqueous,
                     bool slopes, struct correction *correction) {
    correction->count = 0;
    if (!model->traits.corrects_brine || !any(aqueous)) {
        return;
    }
    struct correction_term *term = &correction->terms[correction->count++];
    *term = (struct correction_term){.component = model->water};
    if (slopes) {
        correct_water(at, P, true, term);
    } else {
        correct_water(at, P, false, term);
    }
    keep_lanes(aqueous, term->g, slopes ? PRESSURE_ORDERS : 1);
    keep_lanes(aqueous, term->g_m, slopes ? 2 : 0);
    if (model->co2 != NO_COMPONENT) {
        term = &correction->terms[correction->count++];
        *term = (struct correction_term){.component = model->co2};
        term->g[1].by[0] = choose(aqueous, splat(CO2_VOLUME), zero());
        term->g[0].by[0] = term->g[1].by[0] * P;
    }
    correction->salt_mass_m = choose(aqueous, splat(WATER_MOLAR_MASS * SALT_MOLAR_MASS), zero());
    correction->salt_mass = correction->salt_mass_m * at->salinity;
}
