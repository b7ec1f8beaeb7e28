#include "states.h"

#include "fluids.h"

#include <math.h>
#include <string.h>

/* Knuth's 64-bit linear congruential generator, whose high bits are good enough here. */
static double uniform(uint64_t *seed) {
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return (double)(*seed >> 11U) * 0x1p-53;
}

static double within(struct range range, double share) {
    return range.low + (range.high - range.low) * share;
}

static struct states new_states(size_t cells, size_t components) {
    return (struct states){cells, components, allocate(cells, sizeof(double)),
                           allocate(cells, sizeof(double)),
                           allocate(cells * components, sizeof(double))};
}

static struct states copy_states(struct states states) {
    struct states copy = new_states(states.cells, states.components);
    memcpy(copy.P, states.P, states.cells * sizeof(double));
    memcpy(copy.T, states.T, states.cells * sizeof(double));
    memcpy(copy.n, states.n, states.cells * states.components * sizeof(double));
    return copy;
}

struct states random_states(const fugax_fluid *fluid, struct range P, struct range T,
                            size_t cells) {
    struct states states = new_states(cells, fugax_fluid_components(fluid));
    const double *feed = feed_of(fluid);
    uint64_t seed = 1;
    for (size_t cell = 0; cell < cells; cell++) {
        states.P[cell] = within(P, uniform(&seed));
        states.T[cell] = within(T, uniform(&seed));
        for (size_t i = 0; i < states.components; i++) {
            states.n[cell * states.components + i] = feed[i] * exp(2 * uniform(&seed) - 1);
        }
    }
    return states;
}

struct states shuffled_grid(const fugax_fluid *fluid, struct range P, struct range T, size_t side) {
    struct states states = new_states(side * side, fugax_fluid_components(fluid));
    const double *feed = feed_of(fluid);
    uint64_t seed = 2;
    for (size_t cell = 0; cell < states.cells; cell++) {
        /* Fisher and Yates's shuffle, inside out */
        size_t place = (size_t)(uniform(&seed) * (double)(cell + 1));
        size_t row = cell / side;
        states.P[cell] = states.P[place];
        states.T[cell] = states.T[place];
        states.P[place] = within(P, (double)(cell % side) / (double)(side - 1));
        states.T[place] = within(T, (double)row / (double)(side - 1));
        memcpy(states.n + cell * states.components, feed, states.components * sizeof *feed);
    }
    return states;
}

struct states with_traces(struct states states, double amount) {
    struct states copy = copy_states(states);
    uint64_t seed = 3;
    for (size_t cell = 0; cell < copy.cells; cell++) {
        for (size_t i = 1; i + 1 < copy.components; i++) {
            if (uniform(&seed) < 0.5) {
                copy.n[cell * copy.components + i] = amount;
            }
        }
    }
    return copy;
}

struct states compressed(struct states states, double factor) {
    struct states copy = copy_states(states);
    for (size_t cell = 0; cell < copy.cells; cell++) {
        copy.P[cell] *= factor;
    }
    return copy;
}

double *random_values(struct range range, size_t count) {
    static uint64_t seed = 4; /* goes on from call to call, so that no two sets are alike */
    double *values = allocate(count, sizeof *values);
    for (size_t i = 0; i < count; i++) {
        values[i] = within(range, uniform(&seed));
    }
    return values;
}

void blend(struct states states, const double *added, struct range share) {
    const double *shares = random_values(share, states.cells);
    for (size_t cell = 0; cell < states.cells; cell++) {
        double *n = states.n + cell * states.components;
        for (size_t i = 0; i < states.components; i++) {
            n[i] = (1 - shares[cell]) * n[i] + shares[cell] * added[i];
        }
    }
}
