/* The attraction of the cubic equations, with every rule for kij. */
#include "model.h"

#include "support/support.h"

#include <string.h>

static quad kappa(const model *fluid, quad w) {
    if (model_is(fluid, "vdW")) {
        return 0;
    }
    if (model_is(fluid, "SRK")) {
        return 0.480 + 1.574 * w - 0.176 * w * w;
    }
    if (model_is(fluid, "PR76") || w <= 0.49) {
        return 0.37464 + 1.54226 * w - 0.26992 * w * w;
    }
    return 0.379642 + 1.48503 * w - 0.164423 * w * w + 0.016666 * w * w * w;
}

static quad pure_attraction(const model *fluid, const component *c, quad T) {
    const quad root_alpha = model_is(fluid, "SW") && component_is(c, "H2O")
                                ? brine_root_alpha(fluid, T / c->Tc)
                                : 1 + kappa(fluid, c->omega) * (1 - sqrtf128(T / c->Tc));
    return c->a_critical * root_alpha * root_alpha;
}

static quad chueh_prausnitz(const component *p, const component *q, quad exponent) {
    const quad Vp = number_or(p->json, "Vc", 0);
    const quad Vq = number_or(q->json, "Vc", 0);
    const quad third = (quad)1 / 3;
    return 1 - powf128(2 * powf128(Vp * Vq, third / 2) / (powf128(Vp, third) + powf128(Vq, third)),
                       exponent);
}

static quad kato(const component *alkane, quad T) {
    const quad lg = logf128(alkane->omega) / logf128(10);
    const quad offset = T - (301.58 * alkane->omega + 226.57);
    return (-0.70421e-5 * lg - 0.132e-7) * offset * offset + 0.13040 -
           0.0470356 * (lg + 1.08884) * (lg + 1.08884);
}

static int same_pair(const char *a, const char *b, const char *c, const char *d) {
    return (strcmp(a, c) == 0 && strcmp(b, d) == 0) || (strcmp(a, d) == 0 && strcmp(b, c) == 0);
}

static quad nishiumi(const component *p, const component *q) {
    const quad ratio = number_or(p->json, "Vc", 0) / number_or(q->json, "Vc", 0);
    const quad r = ratio > 1 ? ratio : 1 / ratio;
    const quad dw = p->omega > q->omega ? p->omega - q->omega : q->omega - p->omega;
    quad k = 1;
    for (table row = table_open("nishiumi"); table_next(&row);) {
        if (same_pair(table_text(&row, "class_a"), table_text(&row, "class_b"),
                      json_string_value(json_object_get(p->json, "class")),
                      json_string_value(json_object_get(q->json, "class")))) {
            k -= table_number(&row, "c1") + table_number(&row, "c2") * dw +
                 (table_number(&row, "d1") + table_number(&row, "d2") * dw) * r +
                 table_number(&row, "E") * r * r;
        }
    }
    return k;
}

static quad group_share(const component *c, const char *group) {
    json_t *groups = json_object_get(c->json, "groups");
    quad total = 0;
    for (void *at = json_object_iter(groups); at; at = json_object_iter_next(groups, at)) {
        total += json_number_value(json_object_iter_value(at));
    }
    return number_or(groups, group, 0) / total;
}

static quad group_contribution(const model *fluid, const char *method, const component *p,
                               const component *q, quad T) {
    quad E = 0;
    for (table row = table_open(method); table_next(&row);) {
        const char *k = table_text(&row, "group_k");
        const char *l = table_text(&row, "group_l");
        const quad A = 1e6 * table_number(&row, "A_MPa");
        const quad B = 1e6 * table_number(&row, "B_MPa");
        const quad weight =
            (group_share(p, k) - group_share(q, k)) * (group_share(p, l) - group_share(q, l));
        if (A != 0 && weight != 0) {
            E -= weight * A * powf128(298.15 / T, B / A - 1);
        }
    }
    if (model_is(fluid, "SRK")) {
        const quad L = logf128((2 + sqrtf128(2)) / (2 - sqrtf128(2))) / sqrtf128(8);
        E *= L * 0.077796073903888456 / (logf128(2) * 0.0866403499649577216);
    }
    const quad ep = sqrtf128(pure_attraction(fluid, p, T)) / p->b;
    const quad eq = sqrtf128(pure_attraction(fluid, q, T)) / q->b;
    return (E - (ep - eq) * (ep - eq)) / (2 * ep * eq);
}

static const json_t *pair_rule(const json_t *kij, const component *p, const component *q) {
    const json_t *pairs = json_object_get(kij, "pairs");
    for (size_t k = 0; k < json_array_size(pairs); k++) {
        const json_t *between = json_object_get(json_array_get(pairs, k), "between");
        if (same_pair(p->name, q->name, json_string_value(json_array_get(between, 0)),
                      json_string_value(json_array_get(between, 1)))) {
            return json_array_get(pairs, k);
        }
    }
    return NULL;
}

quad cubic_kij(const model *fluid, int aqueous, quad T, size_t i, size_t j) {
    const component *p = &fluid->components[i];
    const component *q = &fluid->components[j];
    const json_t *kij = json_object_get(fluid->json, "kij");
    const json_t *rule = pair_rule(kij, p, q);
    if (i == j) {
        return 0;
    }
    if (model_is(fluid, "SW") && (component_is(p, "H2O") || component_is(q, "H2O"))) {
        const component *gas = component_is(p, "H2O") ? q : p;
        if (aqueous) {
            return brine_aqueous_kij(fluid, gas, T);
        }
        if (!rule && !json_is_array(kij)) {
            return brine_other_kij(gas, T);
        }
    }
    if (json_is_array(kij)) {
        return json_number_value(json_array_get(json_array_get(kij, i), j));
    }
    rule = rule ? rule : kij;
    const char *method = json_string_value(json_object_get(rule, "model"));
    if (!method) {
        return number_or(rule, "value", 0);
    }
    if (strcmp(method, "chueh-prausnitz") == 0) {
        return chueh_prausnitz(p, q, number_or(rule, "exponent", 1.2));
    }
    if (strcmp(method, "kato") == 0) {
        return kato(component_is(p, "CO2") ? q : p, T);
    }
    return strcmp(method, "nishiumi") == 0 ? nishiumi(p, q)
                                           : group_contribution(fluid, method, p, q, T);
}

void cubic_attraction(const model *fluid, int aqueous, quad T, quad *a) {
    quad root[MODEL_COMPONENTS];
    for (size_t i = 0; i < fluid->size; i++) {
        root[i] = sqrtf128(pure_attraction(fluid, &fluid->components[i], T));
        for (size_t j = 0; j <= i; j++) {
            a[i * fluid->size + j] = a[j * fluid->size + i] =
                root[i] * root[j] * (1 - cubic_kij(fluid, aqueous, T, i, j));
        }
    }
}
