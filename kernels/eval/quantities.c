/* The formula of each output of eval: a derivative of a potential, plus its ideal-gas terms.
 * The chain works on one mole, and a quantity of degree k in n is scaled by total^k. */
#include "cells.h"
#include "kernels/eos/ideal_gas.h"
#include "kernels/eos/properties.h"

#include <fugax/eval.h>

/* total^degree, for a degree from -2 to 1 */
INLINE vec amount_power(const struct cell_conditions *at, int degree) {
    if (degree >= 0) {
        return degree ? at->total : splat(1);
    }
    return degree == -1 ? at->inv_total : at->inv_total * at->inv_total;
}

/* `weight` times a derivative of ln x_i, which is infinite for an absent component. */
static const vec *log_fraction_derivatives(const struct cells *cells, vec weight, int order) {
    for (size_t i = 0; i < cells->model->count; i++) {
        cells->rows[2][i] = weight * log_derivative(1.0 / cells->phase->mixture.x[i], order);
    }
    return cells->rows[2];
}

INLINE struct sink open_output(const struct cells *cells, const struct output *output) {
    return open_sink(&output->array, cells->at->lanes, 0, cells->staging);
}

INLINE void close_output(const struct cells *cells, const struct output *output) {
    close_sink(&output->array, cells->at->lanes, 0, output->entries, cells->staging);
}

INLINE void write_scalar(const struct cells *cells, const struct output *output, vec value) {
    put(open_output(cells, output), 0, value);
    close_output(cells, output);
}

INLINE void write_linear(const struct cells *cells, const struct output *output,
                         struct linear_form form) {
    expand_linear(cells->model, &cells->phase->mixture, form, open_output(cells, output));
    close_output(cells, output);
}

static void write_row(const struct cells *cells, const struct output *output, const vec *row) {
    write_entries(row, &output->array, cells->at->lanes, 0, output->entries);
}

static vec *expand_row(const struct cells *cells, struct linear_form form) {
    expand_linear(cells->model, &cells->phase->mixture, form, sink_to(cells->rows[0]));
    return cells->rows[0];
}

/* ln f_i = G_i + ln(x_i RT/(W - B)), in rows[0]. It needs no positive pressure. */
static vec *log_fugacities(const struct cells *cells) {
    const struct phase *phase = cells->phase;
    struct linear_form form = linear_form(&cells->gibbs, &phase->mixture, BY_NOTHING, splat(1));
    form.one += logarithm(R * cells->phase->t.T * phase->r);
    vec *lnf = expand_row(cells, form);
    for (size_t i = 0; i < cells->model->count; i++) {
        lnf[i] += logarithm(phase->mixture.x[i]);
    }
    return lnf;
}

static void write_fugacity(const struct cells *cells, const struct output *output) {
    const struct mixture *mixture = &cells->phase->mixture;
    struct by by = output->by;
    bool of_phi = output->quantity == OUT_LNPHI;
    bool by_amounts_alone = !by.mechanical && !by.T;
    vec weight = amount_power(cells->at, -by.n);
    const vec *diagonal =
        by.n && by_amounts_alone && !of_phi ? log_fraction_derivatives(cells, weight, by.n) : NULL;
    struct quadratic_form form;
    if (by.n == 2) {
        expand_cubic(cells, &cells->gibbs, weight, of_phi ? -weight : zero(), diagonal, output);
    } else if (by.n == 1 && by_amounts_alone && of_phi) {
        jacobian_form(&cells->gibbs, mixture, weight, &form);
        expand_quadratic(cells, &form, NULL, output);
    } else if (by.n == 1) {
        quadratic_form(&cells->gibbs, mixture, by, weight, &form);
        expand_quadratic(cells, &form, diagonal, output);
    } else if (by_amounts_alone && !of_phi) {
        write_row(cells, output, log_fugacities(cells));
    } else {
        write_linear(
            cells, output,
            fugacity_form(&cells->gibbs, cells->phase, by, of_phi ? cells->at->inv_P : zero()));
    }
}

static void write_compressibility(const struct cells *cells, const struct output *output) {
    const struct mixture *mixture = &cells->phase->mixture;
    struct by by = output->by;
    if (by.n == 0) {
        write_scalar(cells, output, scalar_derivative(&cells->Z, mixture, by));
    } else if (by.n == 1) {
        write_linear(cells, output, linear_form(&cells->Z, mixture, by, cells->at->inv_total));
    } else {
        struct quadratic_form form;
        quadratic_form(&cells->Z, mixture, BY_NOTHING, amount_power(cells->at, -2), &form);
        expand_quadratic(cells, &form, NULL, output);
    }
}

static vec volume_of(const struct cells *cells, struct by by) {
    return molar_volume(&cells->gibbs, &cells->phase->mixture, by);
}

static vec molar_mass_of(const struct cells *cells) {
    return average(cells->phase->mixture.x, cells->model->molar_mass, cells->model->count);
}

static void write_volume(const struct cells *cells, const struct output *output) {
    if (output->by.n) {
        write_linear(cells, output,
                     partial_volumes(&cells->gibbs, &cells->phase->mixture, &cells->phase->t));
    } else {
        write_scalar(cells, output, cells->at->total * volume_of(cells, output->by));
    }
}

static void write_density(const struct cells *cells, const struct output *output) {
    struct by by = output->by;
    vec inv_V = recip(volume_of(cells, BY_NOTHING));
    vec density = molar_mass_of(cells) * inv_V;
    if (!by.n) {
        write_scalar(cells, output,
                     by.mechanical || by.T ? -density * inv_V * volume_of(cells, by) : density);
        return;
    }
    vec *row =
        expand_row(cells, partial_volumes(&cells->gibbs, &cells->phase->mixture, &cells->phase->t));
    for (size_t i = 0; i < cells->model->count; i++) {
        row[i] = nmadd(density, row[i], splat(cells->model->molar_mass[i])) *
                 (inv_V * cells->at->inv_total);
    }
    write_row(cells, output, row);
}

static vec residual_enthalpy_of(const struct cells *cells, struct by by) {
    return residual_enthalpy(&cells->gibbs, &cells->phase->mixture, &cells->phase->t, by);
}

static vec enthalpy_of(const struct cells *cells, struct by by) {
    return residual_enthalpy_of(cells, by) + (by.mechanical ? zero()
                                              : by.T        ? cells->ideal.cp
                                                            : cells->ideal.h);
}

/* T S = H - G, with dS/dT = Cp/T and dS/dP = -dV/dT. */
static vec entropy_of(const struct cells *cells, struct by by) {
    if (by.mechanical) {
        return -volume_of(cells, BY_T);
    }
    return (enthalpy_of(cells, by) - (by.T ? zero() : cells->G)) * cells->phase->t.inv_T;
}

static void write_enthalpy_or_entropy(const struct cells *cells, const struct output *output) {
    bool entropy = output->quantity == OUT_S;
    if (!output->by.n) {
        write_scalar(cells, output,
                     cells->at->total * (entropy ? entropy_of(cells, output->by)
                                                 : enthalpy_of(cells, output->by)));
        return;
    }
    vec *row = expand_row(cells, partial_residual_enthalpies(&cells->gibbs, &cells->phase->mixture,
                                                             &cells->phase->t));
    for (size_t i = 0; i < cells->model->count; i++) {
        vec H_i = row[i] + cells->h_n[i];
        row[i] = entropy ? (H_i - cells->mu[i]) * cells->phase->t.inv_T : H_i;
    }
    write_row(cells, output, row);
}

/* Cv = cp - R - T d2Ar/dT2, where only -RT d f is curved in T. */
static vec isochoric_heat_capacity(const struct cells *cells) {
    const vec *d = cells->phase->mixture.d;
    vec T = cells->phase->t.T;
    return cells->ideal.cp + R * (T * cells->phase->f * (2.0 * d[1] + T * d[2]) - 1.0);
}

/* A derivative by V of the N ln V that turns the Helmholtz potential into Ar/RT, at N = 1. */
static vec log_volume_term(const struct cells *cells, struct by by) {
    vec V = volume_of(cells, BY_NOTHING);
    if (by.T) {
        return zero();
    }
    return by.mechanical ? log_derivative(recip(V), by.mechanical) : logarithm(V * cells->phase->r);
}

static vec helmholtz_scalar(const struct cells *cells, struct by by, bool residual) {
    vec derivative = scalar_derivative(&cells->helmholtz, &cells->phase->mixture, by);
    return residual ? derivative + log_volume_term(cells, by) : derivative;
}

static struct linear_form helmholtz_form(const struct cells *cells, struct by by, bool residual,
                                         vec weight) {
    struct linear_form form = linear_form(&cells->helmholtz, &cells->phase->mixture, by, weight);
    form.one += residual ? weight * log_volume_term(cells, by) : zero();
    return form;
}

/* A and Ar are RT times the potential, so each T in `by` adds R times a derivative with one T less.
 * The ideal gas in A adds RT n_i ln n_i, and terms linear in n that A_n and A_T take from G. */
static void write_helmholtz(const struct cells *cells, const struct output *output) {
    struct by by = output->by;
    bool residual = output->quantity == OUT_AR;
    vec scale = amount_power(cells->at, 1 - by.mechanical - by.n);
    vec weight = R * cells->phase->t.T * scale;
    struct by one_T_less = {by.mechanical, (unsigned char)(by.T - 1), by.n};
    if (!residual && !by.mechanical && by.n == 0) {
        write_scalar(cells, output,
                     scale * (by.T ? -entropy_of(cells, BY_NOTHING)
                                   : nmadd(cells->at->P, volume_of(cells, BY_NOTHING), cells->G)));
    } else if (!residual && !by.mechanical && by.n == 1) {
        write_row(cells, output, cells->mu);
    } else if (by.n == 0) {
        vec lower =
            by.T ? by.T * R * scale * helmholtz_scalar(cells, one_T_less, residual) : zero();
        write_scalar(cells, output, madd(weight, helmholtz_scalar(cells, by, residual), lower));
    } else if (by.n == 1) {
        struct linear_form form = helmholtz_form(cells, by, residual, weight);
        if (by.T) {
            struct linear_form lower = helmholtz_form(cells, one_T_less, residual, R * scale);
            form.one += lower.one;
            form.B += lower.B;
            form.C += lower.C;
            form.d[0] += lower.d[0];
        }
        write_linear(cells, output, form);
    } else {
        const vec *diagonal =
            residual || by.mechanical ? NULL : log_fraction_derivatives(cells, weight, by.n - 1);
        if (by.n == 3) {
            expand_cubic(cells, &cells->helmholtz, weight, zero(), diagonal, output);
            return;
        }
        struct quadratic_form form;
        quadratic_form(&cells->helmholtz, &cells->phase->mixture, by, weight, &form);
        expand_quadratic(cells, &form, diagonal, output);
    }
}

static vec root_kind(const struct cells *cells) {
    const struct phase *phase = cells->phase;
    vec of_three = choose(phase->took_liquid, splat(FUGAX_ROOT_LIQUID), splat(FUGAX_ROOT_VAPOR));
    vec kind = choose(phase->three_roots, of_three,
                      splat(cells->given_volume ? FUGAX_ROOT_GIVEN : FUGAX_ROOT_SINGLE));
    return choose(above(phase->free, 0), kind, splat(NAN));
}

/* The outputs that have no derivatives and no index. */
static vec plain_scalar(const struct cells *cells, enum quantity quantity) {
    const struct cell_conditions *at = cells->at;
    vec V = volume_of(cells, BY_NOTHING);
    switch (quantity) {
    case OUT_P:
        return at->P;
    case OUT_U:
        return at->total * nmadd(at->P, V, enthalpy_of(cells, BY_NOTHING));
    case OUT_G:
        return at->total * cells->G;
    case OUT_HR:
        return at->total * residual_enthalpy_of(cells, BY_NOTHING);
    case OUT_SR: /* Gr/RT = G - 1 - ln y */
        return at->total * (residual_enthalpy_of(cells, BY_NOTHING) * cells->phase->t.inv_T -
                            R * (cells->gibbs.jet.value - 1.0 - cells->phase->log_y));
    case OUT_CP:
        return at->total * enthalpy_of(cells, BY_T);
    case OUT_CV:
        return at->total * isochoric_heat_capacity(cells);
    case OUT_SOUND_SPEED:
        return V * square_root(-enthalpy_of(cells, BY_T) /
                               (isochoric_heat_capacity(cells) * molar_mass_of(cells) *
                                volume_of(cells, BY_P)));
    case OUT_JOULE_THOMSON:
        return -enthalpy_of(cells, BY_P) / enthalpy_of(cells, BY_T);
    default:
        return root_kind(cells);
    }
}

/* mu_i = h_i - T s_i + RT ln(f_i/P0), and G = sum x_i mu_i over the components present. */
static void add_ideal_gas(struct cells *cells, bool potentials) {
    const struct model *model = cells->model;
    const vec *x = cells->phase->mixture.x;
    vec T = cells->phase->t.T;
    cells->ideal = mix_ideal_gases(model, T, x, cells->weights, cells->h_n);
    if (!potentials) {
        return;
    }
    const vec *lnf = log_fugacities(cells);
    vec *s = cells->rows[1];
    ideal_gas_entropies(model, T, cells->weights, s);
    cells->G = zero();
    for (size_t i = 0; i < model->count; i++) {
        cells->mu[i] = madd(T, R * (lnf[i] - log(REFERENCE_P)) - s[i], cells->h_n[i]);
        cells->G += choose(equal(x[i], zero()), zero(), x[i] * cells->mu[i]);
    }
}

static void build_potentials(struct cells *cells, const struct needs *needs) {
    const struct model *model = cells->model;
    const struct phase *phase = cells->phase;
    vec C = model->shifted ? average(phase->mixture.x, model->shift, model->count) : zero();
    helmholtz_jet(model, phase, needs->helmholtz_order, &cells->helmholtz.jet);
    gibbs_jet(phase, C, &cells->helmholtz.jet, needs->gibbs_order, &cells->gibbs.jet);
    move_with_pressure(&cells->gibbs, phase, &cells->phase->t);
    cells->gibbs.curved_in_shift = false;
    if (needs->isochoric) {
        shift_helmholtz_jet(&cells->helmholtz.jet, needs->helmholtz_order);
        move_with_volume(&cells->helmholtz);
        cells->helmholtz.curved_in_shift = model->shifted;
    }
    if (needs->Z_order >= 0) {
        compressibility_jet(&cells->gibbs.jet, phase->p, needs->Z_order, &cells->Z.jet);
    }
    if (needs->Z_order > 0) {
        move_with_pressure(&cells->Z, phase, &cells->phase->t);
        cells->Z.curved_in_shift = model->shifted;
    }
    if (needs->ideal_gas) {
        add_ideal_gas(cells, needs->potentials);
    }
}

void write_outputs(struct cells *cells, const struct needs *needs,
                   const struct output *const *outputs, size_t count) {
    prefetch_step(cells->ahead);
    build_potentials(cells, needs);
    for (size_t k = 0; k < count; k++) {
        const struct output *output = outputs[k];
        prefetch_step(cells->ahead);
        switch (output->quantity) {
        case OUT_LNPHI:
        case OUT_LNF:
            write_fugacity(cells, output);
            break;
        case OUT_Z:
            write_compressibility(cells, output);
            break;
        case OUT_V:
            write_volume(cells, output);
            break;
        case OUT_DENSITY:
            write_density(cells, output);
            break;
        case OUT_H:
        case OUT_S:
            write_enthalpy_or_entropy(cells, output);
            break;
        case OUT_A:
        case OUT_AR:
            write_helmholtz(cells, output);
            break;
        case OUT_MU:
            write_row(cells, output, cells->mu);
            break;
        default:
            write_scalar(cells, output, plain_scalar(cells, output->quantity));
        }
    }
}
