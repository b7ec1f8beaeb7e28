/* Fugacity coefficients in plain scalar code, from the reference's constants. Only Bowers-Helgeson
 * takes them from fugax_eval, which other tests hold against the reference. */
#ifndef TESTS_FUGACITY_H
#define TESTS_FUGACITY_H

#include "reference/model.h"
#include "support/batch.h"

/* One fluid file, as the library and as the reference read it. */
typedef struct subject {
    const char *name;
    fugax_fluid *library;
    model *reference;
} subject;

subject subject_load(const char *name);
void subject_free(subject *fluid);

/* A fluid at one pressure and temperature. */
typedef struct conditions {
    const subject *fluid;
    size_t size;
    double P, T, d1, d2;
    int is_brine, is_hot_brine; /* Soreide-Whitson, Bowers-Helgeson */
    double B[MODEL_COMPONENTS];
    double A[2][MODEL_COMPONENTS * MODEL_COMPONENTS]; /* the second with aqueous kij */
} conditions;

void set_conditions(conditions *at, const subject *fluid, double P, double T);

/* Volume shifts cancel between phases, and are left out. */
void fugacity_coefficients(const conditions *at, fugax_phase phase, const double *x, double *lnphi);

#endif
