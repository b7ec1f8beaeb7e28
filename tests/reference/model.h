/* Each model as no more than its B and D, in quadruple precision. The fluid file is read here
 * afresh, and must spell out every constant: nothing comes from the library. */
#ifndef TESTS_REFERENCE_MODEL_H
#define TESTS_REFERENCE_MODEL_H

#include "quad.h"

#include <fugax/core.h>
#include <jansson.h>

enum { MODEL_COMPONENTS = 22, MODEL_CP_TERMS = 8 };

static const quad R = FUGAX_GAS_CONSTANT;

typedef struct component {
    const char *name;
    const json_t *json;
    quad Tc, Pc, omega, molar_mass, h0, s0, cp[MODEL_CP_TERMS];
    quad a_critical, b, shift; /* shift in m3/mol */
} component;

typedef struct model {
    json_t *json;
    const char *eos;
    size_t size;
    quad d1, d2;
    component components[MODEL_COMPONENTS];
} model;

/* Where a model has branches, those that one cell takes. Differences must not cross them. */
typedef struct branches {
    int aqueous;      /* Soreide-Whitson */
    int dry;          /* Bowers-Helgeson: neither water nor salt */
    int hot_nitrogen; /* Bowers-Helgeson: 600 K or more */
} branches;

typedef struct mixture {
    quad B, D;
} mixture;

/* Reads tests/data/fluids/NAME.json. */
model *model_load(const char *name);
void model_free(model *fluid);

int model_is(const model *fluid, const char *eos);
int component_is(const component *species, const char *name);
int component_is_brine(const component *species);
quad number_or(const json_t *object, const char *key, quad fallback);

/* a[i * size + j] of a cubic equation. */
void cubic_attraction(const model *fluid, int aqueous, quad T, quad *a);
quad cubic_kij(const model *fluid, int aqueous, quad T, size_t i, size_t j);

quad brine_root_alpha(const model *fluid, quad Tr);
quad brine_aqueous_kij(const model *fluid, const component *gas, quad T);
quad brine_other_kij(const component *gas, quad T);

mixture bowers_helgeson(const model *fluid, branches branch, quad T, const quad *n);

#endif
