#include "reference.h"

#include "support/support.h"

#include <fugax/eval.h>
#include <math.h>
#include <string.h>

enum { CACHED_TEMPERATURES = 16, MAX_ORDER = 3 };

/* A state's variables lie in one array, so that a derivative is a list of indices into it. */
enum { AT_P, AT_V, AT_T, AT_N, VARIABLES = AT_N + MODEL_COMPONENTS };

typedef struct at_temperature {
    quad T, a[MODEL_COMPONENTS * MODEL_COMPONENTS];
    quad ideal_g[MODEL_COMPONENTS]; /* h - T s of each pure ideal gas at 1e5 Pa */
} at_temperature;

struct reference {
    const model *fluid;
    branches branch;
    fugax_root root;
    quad x[VARIABLES];
    quad unit[VARIABLES]; /* over how much of each variable the model changes */

    at_temperature cache[CACHED_TEMPERATURES];
    size_t cached;
};

static quad ideal_gibbs(const component *c, quad T) {
    const quad T0 = 298.15;
    quad h = c->h0;
    quad s = c->s0 + c->cp[0] * logf128(T / T0);
    quad power = 1;
    quad power0 = 1;
    for (int k = 0; k < MODEL_CP_TERMS; k++) {
        s += k ? c->cp[k] * (power - power0) / k : 0;
        power *= T;
        power0 *= T0;
        h += c->cp[k] * (power - power0) / (k + 1);
    }
    return h - T * s;
}

static const at_temperature *constants(reference *cell, quad T) {
    for (size_t k = 0; k < CACHED_TEMPERATURES; k++) {
        if (cell->cache[k].T == T) {
            return &cell->cache[k];
        }
    }
    at_temperature *entry = &cell->cache[cell->cached++ % CACHED_TEMPERATURES];
    entry->T = T;
    if (!model_is(cell->fluid, "BH")) {
        cubic_attraction(cell->fluid, cell->branch.aqueous, T, entry->a);
    }
    for (size_t i = 0; i < cell->fluid->size; i++) {
        entry->ideal_g[i] = ideal_gibbs(&cell->fluid->components[i], T);
    }
    return entry;
}

/* All that the equation of state needs. It holds for the volume W = V + C. */
typedef struct state {
    quad P, V, T, N, B, C, D, d1, d2, mass, ideal_g;
} state;

static state mix(reference *cell, const quad *x) {
    const model *fluid = cell->fluid;
    const quad *n = x + AT_N;
    const at_temperature *known = constants(cell, x[AT_T]);
    state s = {.P = x[AT_P], .V = x[AT_V], .T = x[AT_T], .d1 = fluid->d1, .d2 = fluid->d2};
    for (size_t i = 0; i < fluid->size; i++) {
        quad row = 0;
        for (size_t j = 0; j < i; j++) {
            row += known->a[i * fluid->size + j] * n[j];
        }
        s.D += n[i] * (2 * row + known->a[i * fluid->size + i] * n[i]);
        s.N += n[i];
        s.B += n[i] * fluid->components[i].b;
        s.C += n[i] * fluid->components[i].shift;
        s.mass += n[i] * fluid->components[i].molar_mass;
        s.ideal_g += n[i] * known->ideal_g[i];
    }
    if (model_is(fluid, "BH")) {
        const mixture m = bowers_helgeson(fluid, cell->branch, s.T, n);
        s.B = m.B;
        s.D = m.D;
    }
    return s;
}

static quad pressure(const state *s, quad W) {
    return s->N * R * s->T / (W - s->B) - s->D / ((W + s->d1 * s->B) * (W + s->d2 * s->B));
}

/* The secant method, from a volume that is almost right. */
static state at_pressure(reference *cell, const quad *x) {
    state s = mix(cell, x);
    quad W = s.V + s.C;
    quad change = W * 1e-12;
    quad before = pressure(&s, W - change);
    while (fabs((double)(change / W)) > 1e-25) {
        const quad now = pressure(&s, W);
        change *= (s.P - now) / (now - before);
        W += change;
        before = now;
    }
    s.V = W - s.C;
    return s;
}

static quad residual_helmholtz(const state *s) {
    const quad W = s->V + s->C;
    const quad f = s->d1 == s->d2 ? 1 / W
                                  : logf128((W + s->d1 * s->B) / (W + s->d2 * s->B)) /
                                        (s->B * (s->d1 - s->d2));
    return -s->N * R * s->T * logf128((W - s->B) / s->V) - s->D * f;
}

/* Energies leave out R T sum(n ln n), which `mixing_term` adds: it is not smooth at n = 0. */
static quad helmholtz(const state *s) {
    return residual_helmholtz(s) + s->ideal_g +
           s->N * R * s->T * (logf128(R * s->T / (s->V * 1e5)) - 1);
}

static quad gibbs(const state *s) {
    return helmholtz(s) + s->P * s->V;
}

static quad compressibility(const state *s) {
    return s->P * s->V / (s->N * R * s->T);
}

static quad residual_gibbs(const state *s) {
    const quad Z = compressibility(s);
    return residual_helmholtz(s) + s->N * R * s->T * (Z - 1 - logf128(Z));
}

static quad sum_lnphi(const state *s) {
    return residual_gibbs(s) / (R * s->T);
}

static quad sum_lnf(const state *s) {
    return sum_lnphi(s) + s->N * logf128(s->P / s->N);
}

static quad volume(const state *s) {
    return s->V;
}

static quad density(const state *s) {
    return s->mass / s->V;
}

static quad one(const state *s) {
    (void)s;
    return 1;
}

static quad thermal_energy(const state *s) {
    return R * s->T;
}

typedef quad potential(const state *s);

typedef struct variables {
    size_t count, at[MAX_ORDER + 1];
} variables;

static variables with(variables by, size_t variable) {
    by.at[by.count++] = variable;
    return by;
}

static quad difference(reference *cell, potential *f, int isobaric, variables by, quad step) {
    quad *x = cell->x;
    if (by.count == 0) {
        const state s = isobaric ? at_pressure(cell, x) : mix(cell, x);
        return f(&s);
    }
    const size_t k = by.at[--by.count];
    const quad centre = x[k];
    const quad h = step * cell->unit[k];
    x[k] = centre + h;
    const quad above = difference(cell, f, isobaric, by, step);
    x[k] = centre - h;
    const quad below = difference(cell, f, isobaric, by, step);
    x[k] = centre;
    return (above - below) / (2 * h);
}

/* Richardson's extrapolation from two steps leaves 14 digits or more in a third derivative. */
static quad derivative(reference *cell, potential *f, int isobaric, variables by) {
    const quad fine = difference(cell, f, isobaric, by, 0x1p-19);
    return by.count ? (4 * fine - difference(cell, f, isobaric, by, 0x1p-18)) / 3 : fine;
}

/* The derivative of weight(T) sum(n ln n). */
static quad mixing_term(reference *cell, potential *weight, variables by) {
    variables others = {0};
    variables amounts = {0};
    for (size_t k = 0; k < by.count; k++) {
        variables *list = by.at[k] >= AT_N ? &amounts : &others;
        *list = with(*list, by.at[k]);
        if (by.at[k] >= AT_N && by.at[k] != amounts.at[0]) {
            return 0;
        }
    }
    const quad factor = derivative(cell, weight, 0, others);
    if (factor == 0) {
        return 0;
    }
    if (amounts.count) {
        const quad n = cell->x[amounts.at[0]];
        return factor * (amounts.count == 1   ? logf128(n) + 1
                         : amounts.count == 2 ? 1 / n
                                              : -1 / (n * n));
    }
    quad sum = 0;
    for (const quad *n = cell->x + AT_N; n < cell->x + AT_N + cell->fluid->size; n++) {
        sum += *n > 0 ? *n * logf128(*n) : 0;
    }
    return factor * sum;
}

/* The derivative of H = G - T dG/dT, by the product rule. */
static quad enthalpy(reference *cell, potential *G, variables by) {
    const quad kept = by.count && by.at[0] == AT_T ? 0 : derivative(cell, G, 1, by);
    return kept - cell->x[AT_T] * derivative(cell, G, 1, with(by, AT_T));
}

static int is_quantity(const char *output, const char *quantity) {
    const size_t length = strlen(quantity);
    return strncmp(output, quantity, length) == 0 && (!output[length] || output[length] == '_');
}

static const struct quantity {
    const char *name;
    potential *f, *mixing_weight;
    int isobaric, per_component;
} quantities[] = {{"lnphi", sum_lnphi, NULL, 1, 1},      {"lnf", sum_lnf, one, 1, 1},
                  {"mu", gibbs, thermal_energy, 1, 1},   {"G", gibbs, thermal_energy, 1, 0},
                  {"Z", compressibility, NULL, 1, 0},    {"V", volume, NULL, 1, 0},
                  {"density", density, NULL, 1, 0},      {"A", helmholtz, thermal_energy, 0, 0},
                  {"Ar", residual_helmholtz, NULL, 0, 0}};

/* The variables after an output's underscore. Each "n" takes the next component of `index`. */
static variables parse_variables(const char *output, const size_t *index) {
    variables by = {0};
    const char *letter = output + strcspn(output, "_");
    while (*letter && *++letter) {
        by = with(by, *letter == 'P'   ? AT_P
                      : *letter == 'V' ? AT_V
                      : *letter == 'T' ? AT_T
                                       : AT_N + *index++);
    }
    return by;
}

static quad entry(reference *cell, const char *output, const size_t *index) {
    for (const struct quantity *q = quantities; q < quantities + COUNT(quantities); q++) {
        if (is_quantity(output, q->name)) {
            variables by = parse_variables(output, q->per_component ? index + 1 : index);
            by = q->per_component ? with(by, AT_N + index[0]) : by;
            return derivative(cell, q->f, q->isobaric, by) +
                   (q->mixing_weight ? mixing_term(cell, q->mixing_weight, by) : 0);
        }
    }
    if (is_quantity(output, "H") || is_quantity(output, "Hr")) {
        return enthalpy(cell, output[1] == 'r' ? residual_gibbs : gibbs,
                        parse_variables(output, index));
    }
    if (is_quantity(output, "S")) {
        const variables by = with(parse_variables(output, index), AT_T);
        return -derivative(cell, gibbs, 1, by) - mixing_term(cell, thermal_energy, by);
    }
    if (is_quantity(output, "Sr")) {
        return -derivative(cell, residual_gibbs, 1, (variables){1, {AT_T}});
    }
    if (is_quantity(output, "U")) {
        return entry(cell, "A", index) - cell->x[AT_T] * entry(cell, "A_T", index);
    }
    if (is_quantity(output, "Cp")) {
        return entry(cell, "H_T", index);
    }
    if (is_quantity(output, "Cv")) {
        return -cell->x[AT_T] * derivative(cell, helmholtz, 0, (variables){2, {AT_T, AT_T}});
    }
    if (is_quantity(output, "joule_thomson")) {
        return -entry(cell, "H_P", index) / entry(cell, "H_T", index);
    }
    if (is_quantity(output, "sound_speed")) {
        return sqrtf128(entry(cell, "Cp", index) / entry(cell, "Cv", index) /
                        entry(cell, "density_P", index));
    }
    if (is_quantity(output, "root")) {
        return (int)cell->root;
    }
    assert_that(is_quantity(output, "P"), "the reference lacks %s", output);
    return cell->x[AT_P];
}

double reference_entry(reference *cell, const char *output, const size_t *index) {
    return (double)entry(cell, output, index);
}

double reference_scale(reference *cell, const char *output) {
    const state s = mix(cell, cell->x);
    const quad nR = s.N * R;
    const struct {
        const char *name;
        quad size;
    } sizes[] = {{"P", cell->root == FUGAX_ROOT_GIVEN ? nR * s.T / s.V : 0},
                 {"V_P", 0},
                 {"density_P", 0},
                 {"sound_speed", 0},
                 {"root", 0},
                 {"joule_thomson", s.V / nR},
                 {"V", s.V},
                 {"density", density(&s)},
                 {"Z", output[1] ? 1 : 0},
                 {"lnphi", 1},
                 {"lnf", 1},
                 {"mu", R * s.T},
                 {"S", nR},
                 {"Sr", nR},
                 {"Cp", nR},
                 {"Cv", nR}};
    size_t k = 0;
    while (k < COUNT(sizes) && !is_quantity(output, sizes[k].name)) {
        k++;
    }
    quad size = k < COUNT(sizes) ? sizes[k].size : nR * s.T;
    static const size_t first[FUGAX_NAME_SIZE] = {0};
    const variables by = is_quantity(output, "joule_thomson") || size == 0
                             ? (variables){0}
                             : parse_variables(output, first);
    for (k = 0; k < by.count; k++) {
        size /= by.at[k] >= AT_N ? s.N : cell->x[by.at[k]];
    }
    return fabs((double)size);
}

static reference *create(const model *fluid, fugax_phase phase, double T, const double *n) {
    reference *cell = allocate(1, sizeof *cell);
    quad total = 0;
    quad brine = 0;
    for (size_t i = 0; i < fluid->size; i++) {
        total += n[i];
        brine += component_is_brine(&fluid->components[i]) ? n[i] : 0;
    }
    for (size_t i = 0; i < fluid->size; i++) {
        const int moves_salinity =
            model_is(fluid, "BH") && component_is_brine(fluid->components + i);
        cell->x[AT_N + i] = n[i];
        cell->unit[AT_N + i] = moves_salinity && brine > 0 ? brine : total;
    }
    cell->fluid = fluid;
    cell->branch = (branches){phase == FUGAX_PHASE_AQUEOUS, brine == 0, T >= 600};
    cell->x[AT_T] = cell->unit[AT_T] = T;
    return cell;
}

static reference *settle(reference *cell, quad P, quad V) {
    cell->x[AT_P] = cell->unit[AT_P] = P;
    cell->x[AT_V] = cell->unit[AT_V] = V;
    return cell;
}

reference *reference_at_volume(const model *fluid, fugax_phase phase, double V, double T,
                               const double *n) {
    reference *cell = create(fluid, phase, T, n);
    const state s = mix(cell, cell->x);
    cell->root = FUGAX_ROOT_GIVEN;
    return settle(cell, pressure(&s, V + s.C), V);
}

/* The state between two volumes, at the first of which the pressure is too high. */
static state bisect(state s, quad low, quad high) {
    for (int k = 0; k < 100; k++) {
        const quad middle = sqrtf128(low * high);
        *(pressure(&s, middle) > s.P ? &low : &high) = middle;
    }
    s.V = low - s.C;
    return s;
}

reference *reference_at_pressure(const model *fluid, fugax_phase phase, double P, double T,
                                 const double *n) {
    reference *cell = create(fluid, phase, T, n);
    cell->x[AT_P] = P;
    const state s = mix(cell, cell->x);
    const quad huge = 1e3 * (s.B + s.N * R * T / P);

    /* Cleared of fractions, the equation is W^3 + c2 W^2 + c1 W + c0 = 0. Of three roots, one lies
     * below both of its turning points and one above. */
    const quad c2 = (s.d1 + s.d2 - 1) * s.B - s.N * R * T / P;
    const quad c1 =
        (s.d1 * s.d2 - s.d1 - s.d2) * s.B * s.B + (s.D - (s.d1 + s.d2) * s.B * s.N * R * T) / P;
    const quad spread = sqrtf128(c2 * c2 - 3 * c1);
    const quad lower = (-c2 - spread) / 3;
    const quad upper = (-c2 + spread) / 3;
    if (!(lower > s.B && pressure(&s, lower) < P && pressure(&s, upper) > P)) {
        cell->root = FUGAX_ROOT_SINGLE;
        return settle(cell, P, bisect(s, s.B, huge).V);
    }
    const state liquid = bisect(s, s.B, lower);
    const state vapor = bisect(s, upper, huge);
    const int dense =
        phase == FUGAX_PHASE_STABLE ? gibbs(&liquid) < gibbs(&vapor) : phase != FUGAX_PHASE_VAPOR;
    cell->root = dense ? FUGAX_ROOT_LIQUID : FUGAX_ROOT_VAPOR;
    return settle(cell, P, dense ? liquid.V : vapor.V);
}
