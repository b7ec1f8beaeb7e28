#include "ideal_gas.h"

/* cp, h - h0 and s - s0 are each a weighted sum of a component's coefficients. */
INLINE vec weigh(const struct model *model, size_t component, const vec *weights) {
    return average(weights, model->cp + component * model->cp_terms, model->cp_terms);
}

/* integrals[k] is that of T^k from the reference temperature. */
static void integrate_powers(vec T, size_t terms, vec *integrals) {
    vec power = T;
    double reference_power = REFERENCE_T;
    for (size_t k = 0; k < terms; k++) {
        integrals[k] = (power - reference_power) * (1 / (double)(k + 1));
        power *= T;
        reference_power *= REFERENCE_T;
    }
}

struct ideal_gas mix_ideal_gases(const struct model *model, vec T, const vec *x, vec *weights,
                                 vec *h_n) {
    vec *powers = weights + model->cp_terms;
    integrate_powers(T, model->cp_terms, weights);
    for (size_t k = 0; k < model->cp_terms; k++) {
        powers[k] = k ? T * powers[k - 1] : splat(1);
    }
    struct ideal_gas mixture = {zero(), zero()};
    for (size_t i = 0; i < model->count; i++) {
        h_n[i] = weigh(model, i, weights) + model->h0[i];
        mixture.h = madd(x[i], h_n[i], mixture.h);
        mixture.cp = madd(x[i], weigh(model, i, powers), mixture.cp);
    }
    return mixture;
}

/* integrals[k] is that of T^(k - 1). */
static void integrate_for_entropy(vec T, size_t terms, vec *integrals) {
    integrals[0] = logarithm(T * (1 / REFERENCE_T));
    integrate_powers(T, terms - 1, integrals + 1);
}

struct mean_gas mix_mean_gas(const struct model *model, const vec *x, vec *room) {
    for (size_t k = 0; k < model->cp_terms; k++) {
        room[k] = zero();
        for (size_t i = 0; i < model->count; i++) {
            room[k] = madd(x[i], splat(model->cp[i * model->cp_terms + k]), room[k]);
        }
    }
    return (struct mean_gas){room, room + model->cp_terms, average(x, model->h0, model->count),
                             average(x, model->s0, model->count)};
}

struct caloric mean_caloric(const struct model *model, const struct mean_gas *gas, vec T) {
    size_t terms = model->cp_terms;
    struct caloric at = {gas->cp[terms - 1], gas->h0, gas->s0};
    for (size_t k = terms - 1; k > 0; k--) {
        at.cp = madd(at.cp, T, gas->cp[k - 1]);
    }
    integrate_powers(T, terms, gas->weights);
    at.h += dot(gas->cp, gas->weights, terms);
    integrate_for_entropy(T, terms, gas->weights);
    at.s += dot(gas->cp, gas->weights, terms);
    return at;
}

void ideal_gas_entropies(const struct model *model, vec T, vec *weights, vec *s_n) {
    integrate_for_entropy(T, model->cp_terms, weights);
    for (size_t i = 0; i < model->count; i++) {
        s_n[i] = weigh(model, i, weights) + model->s0[i];
    }
}
