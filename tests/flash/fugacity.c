#include "fugacity.h"

#include <math.h>

subject subject_load(const char *name) {
    return (subject){name, load_fluid(name), model_load(name)};
}

void subject_free(subject *fluid) {
    fugax_fluid_free(fluid->library);
    model_free(fluid->reference);
}

void set_conditions(conditions *at, const subject *fluid, double P, double T) {
    const model *exact = fluid->reference;
    const double RT = FUGAX_GAS_CONSTANT * T;
    at->fluid = fluid;
    at->size = exact->size;
    at->P = P;
    at->T = T;
    at->d1 = (double)exact->d1;
    at->d2 = (double)exact->d2;
    at->is_brine = model_is(exact, "SW");
    at->is_hot_brine = model_is(exact, "BH");
    for (size_t i = 0; i < at->size; i++) {
        at->B[i] = (double)exact->components[i].b * P / RT;
    }
    for (int aqueous = 0; aqueous <= at->is_brine && !at->is_hot_brine; aqueous++) {
        quad a[MODEL_COMPONENTS * MODEL_COMPONENTS];
        cubic_attraction(exact, aqueous, T, a);
        for (size_t e = 0; e < at->size * at->size; e++) {
            at->A[aqueous][e] = (double)a[e] * P / (RT * RT);
        }
    }
}

/* A Newton step on Z^3 + c[2] Z^2 + c[1] Z + c[0]. */
static double polish(const double c[3], double Z) {
    return Z - (((Z + c[2]) * Z + c[1]) * Z + c[0]) / ((3 * Z + 2 * c[2]) * Z + c[1]);
}

static double largest_root(const double c[3]) {
    const double Q = (c[2] * c[2] - 3 * c[1]) / 9;
    const double S = (c[2] * (2 * c[2] * c[2] - 9 * c[1]) + 27 * c[0]) / 54;
    if (S * S < Q * Q * Q) {
        return polish(c, 2 * sqrt(Q) * cos(acos(fmax(-1, fmin(1, -S / sqrt(Q * Q * Q)))) / 3) -
                             c[2] / 3);
    }
    const double u = -copysign(cbrt(fabs(S) + sqrt(S * S - Q * Q * Q)), S);
    return polish(c, u + Q / u - c[2] / 3);
}

/* From the sum and the product of the other two roots; NaN if they are complex. */
static double smallest_root(const double c[3], double largest_Z) {
    const double product = -c[0] / largest_Z;
    const double sum = (c[1] - product) / largest_Z;
    const double square = sum * sum - 4 * product;
    return square < 0 ? NAN : polish(c, 2 * product / (sum + sqrt(square)));
}

static double attraction_integral(const conditions *at, double Z, double B) {
    return at->d1 == at->d2
               ? 1 / Z
               : log1p((at->d1 - at->d2) * B / (Z + at->d2 * B)) / ((at->d1 - at->d2) * B);
}

static double gibbs(const conditions *at, double Z, double A, double B) {
    return Z - log(Z - B) - A * attraction_integral(at, Z, B);
}

static void from_library(const conditions *at, fugax_phase phase, const double *x, double *lnphi) {
    const fugax_input inputs[] = {fugax_in("P", &at->P, FUGAX_BY_CELL),
                                  fugax_in("T", &at->T, FUGAX_BY_CELL),
                                  fugax_in("n", x, FUGAX_BY_CELL)};
    const fugax_output output = fugax_out("lnphi", lnphi, FUGAX_BY_CELL);
    fugax_options options = fugax_default_options();
    options.phase = phase;
    fugax_error error;
    assert_ok(fugax_eval(at->fluid->library, 1, inputs, 3, &output, 1, NULL, &options, &error),
              &error);
}

void fugacity_coefficients(const conditions *at, fugax_phase phase, const double *x,
                           double *lnphi) {
    if (at->is_hot_brine) {
        from_library(at, phase, x, lnphi);
        return;
    }
    const double *pairs = at->A[phase == FUGAX_PHASE_AQUEOUS];
    double row[MODEL_COMPONENTS] = {0};
    for (size_t j = 0; j < at->size; j++) {
        for (size_t i = 0; i < at->size; i++) {
            row[i] += pairs[j * at->size + i] * x[j];
        }
    }
    double A = 0;
    double B = 0;
    for (size_t i = 0; i < at->size; i++) {
        A += row[i] * x[i];
        B += at->B[i] * x[i];
    }
    const double u = at->d1 + at->d2;
    const double w = at->d1 * at->d2;
    const double c[3] = {-B * (A + w * B * (1 + B)), A - B * (u + (u - w) * B), (u - 1) * B - 1};
    double Z = largest_root(c);
    const double liquid = phase == FUGAX_PHASE_VAPOR ? NAN : smallest_root(c, Z);
    if (liquid > B && liquid < Z &&
        (phase != FUGAX_PHASE_STABLE || gibbs(at, liquid, A, B) < gibbs(at, Z, A, B))) {
        Z = liquid;
    }
    const double f = attraction_integral(at, Z, B);
    const double by_covolume = (Z - 1 + f * A) / B;
    const double repulsion = log(Z - B);
    for (size_t i = 0; i < at->size; i++) {
        lnphi[i] = at->B[i] * by_covolume - repulsion - 2 * f * row[i];
    }
}
