/* The rules for the names of phases, written afresh. */
#include "answer.h"

#include <math.h>
#include <string.h>

static const double CLOSE_CALL = 1e-7;

typedef struct naming {
    const answer *claim;
    int is_close;
} naming;

static int exceeds(naming *rule, double a, double b) {
    rule->is_close |= fabs(a - b) <= CLOSE_CALL * fabs(b);
    return a > b;
}

static int is_dense(naming *rule, const claimed_phase *phase) {
    return exceeds(rule, phase->state.reduced_density, DENSE);
}

static const double *constants(const naming *rule, const char *key) {
    return fugax_fluid_values(rule->claim->at.fluid->library, key);
}

/* Bowers and Helgeson's salt takes all of water's parameters. */
static size_t like_water(const naming *rule, size_t i) {
    const model *fluid = rule->claim->at.model;
    return (int)i == fluid->salt ? (size_t)fluid->water : i;
}

/* Water with one other component has none. */
static int has_liquid2(const answer *claim) {
    const char *third = fugax_fluid_phase(claim->at.fluid->library, claim->max_phases, 2);
    return third && strcmp(third, "liquid2") == 0;
}

static double li_temperature(const naming *rule, const claimed_phase *phase) {
    const double *Tc = constants(rule, "Tc");
    const double *Vc = constants(rule, "Vc");
    double volume = 0;
    double sum = 0;
    for (size_t i = 0; i < rule->claim->at.size; i++) {
        const size_t k = like_water(rule, i);
        const component *c = &rule->claim->at.model->components[k];
        const double estimate = fmax(0.2, 0.291 - 0.08 * c->omega) * R * c->Tc / c->Pc;
        const double share = phase->x[i] * (isnan(Vc[k]) ? estimate : Vc[k]);
        volume += share;
        sum += share * Tc[k];
    }
    return sum / volume;
}

static int is_mostly_condensable(naming *rule, const claimed_phase *phase) {
    const double *Tc = constants(rule, "Tc");
    double share = 0;
    for (size_t i = 0; i < rule->claim->at.size; i++) {
        share += exceeds(rule, 1.1 * Tc[like_water(rule, i)], rule->claim->at.T) ? phase->x[i] : 0;
    }
    return exceeds(rule, share, 0.5);
}

static int is_watery(naming *rule, const claimed_phase *phase) {
    return rule->claim->at.model->is_brine
               ? phase->aqueous
               : is_dense(rule, phase) && exceeds(rule, phase->state.water_share, 0.5);
}

static int is_called(const claimed_phase *phase, const char *name) {
    return strcmp(phase->name, name) == 0;
}

static int are_two_dense_right(naming *rule, const claimed_phase *a, const claimed_phase *b,
                               int has_vapor) {
    const int first = exceeds(rule, li_temperature(rule, a), li_temperature(rule, b));
    const claimed_phase *lighter = first ? b : a;
    const int second_liquid =
        has_vapor || (has_liquid2(rule->claim) && is_mostly_condensable(rule, lighter));
    return is_called(first ? a : b, "liquid") &&
           is_called(lighter, second_liquid ? "liquid2" : "vapor");
}

/* The phases other than the aqueous one, of which the first is the least dense. */
static int are_others_right(naming *rule, const claimed_phase *const *other, size_t count) {
    if (count == 1) {
        const int is_vapor = !is_dense(rule, other[0]) ||
                             exceeds(rule, rule->claim->at.T, li_temperature(rule, other[0]));
        return is_called(other[0], is_vapor ? "vapor" : "liquid");
    }
    if (count == 2) {
        return is_dense(rule, other[0])
                   ? are_two_dense_right(rule, other[0], other[1], 0)
                   : is_called(other[0], "vapor") && is_called(other[1], "liquid");
    }
    return count == 0 || (count == 3 && is_called(other[0], "vapor") &&
                          are_two_dense_right(rule, other[1], other[2], 1));
}

int is_named_rightly(const answer *claim) {
    naming rule = {claim, 0};
    const claimed_phase *water = NULL;
    const claimed_phase *other[FUGAX_MAX_PHASES] = {NULL};
    size_t others = 0;
    for (const claimed_phase *phase = claim->phases; phase < claim->phases + claim->count;
         phase++) {
        if (is_watery(&rule, phase)) {
            rule.is_close |= water != NULL; /* the rules do not choose between two */
            water = phase;
            continue;
        }
        other[others++] = phase;
        if (others > 1 &&
            exceeds(&rule, other[0]->state.reduced_density, phase->state.reduced_density)) {
            other[others - 1] = other[0];
            other[0] = phase;
        }
    }
    const int right =
        water && claim->max_phases == 2 && !claim->at.model->is_brine
            ? is_called(water, "liquid") && (others == 0 || is_called(other[0], "vapor"))
            : (!water || is_called(water, "aqueous")) && are_others_right(&rule, other, others);
    return right || rule.is_close;
}
