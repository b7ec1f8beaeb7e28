/* The outputs of a flash, for one vector of cells at a time. */
#ifndef FUGAX_KERNELS_FLASH_RESULTS_H
#define FUGAX_KERNELS_FLASH_RESULTS_H

#include "batch.h"

/* A quantity along the equilibrium is a list: its value, then its total derivatives by P, by T and
 * by each amount of the feed, as far as the request needs. */
enum { VALUE, ALONG_P, ALONG_T, ALONG_N };

/* One of the two phases x and y. */
struct side {
    struct potential gibbs;
    vec *x;                                                            /* [length][count] */
    vec *fraction, *volume, *Z, *density, *h, *viscosity, *saturation; /* [length] each */
};

struct results {
    struct probes probes;
    struct side sides[2];
    struct conditions t;
    struct batch *batch;
    const struct cell *cell;
    size_t length;   /* of the lists */
    unsigned wanted; /* a bit per quantity */
    int order;       /* of the T-derivatives of the mixing */
    vec *thermal, *difference, *rows[3], *weights, *staging;
    vec *dilute_viscosity; /* constants per component */
};

#define lay_out_results KERNEL(lay_out_results)
#define write_results KERNEL(write_results)
#define write_stability KERNEL(write_stability)
#define find_sensitivities KERNEL(find_sensitivities)
#define prepare_viscosity KERNEL(prepare_viscosity)
#define find_viscosity KERNEL(find_viscosity)

void lay_out_results(struct arena *arena, struct batch *batch, struct results *results);
void write_results(struct results *results, size_t vector);
void write_stability(const struct batch *batch, size_t vector);

/* Sets the derivatives of both sides' fraction and x. */
void find_sensitivities(struct results *results);

void prepare_viscosity(const struct model *model, vec *constants);

/* Needs the side's volume. */
void find_viscosity(const struct results *results, size_t side);

/* Completes the list of a property from its partial derivatives by P, T and the mole fractions.
 * Those by the fractions may all be off by one constant, since the fractions sum to 1. */
static inline void follow_equilibrium(const struct results *results, size_t side, vec by_P,
                                      vec by_T, const vec *by_x, vec *list) {
    size_t count = results->batch->count;
    for (size_t along = ALONG_P; along < results->length; along++) {
        list[along] = dot(by_x, results->sides[side].x + along * count, count);
    }
    list[ALONG_P] += by_P;
    list[ALONG_T] += by_T;
}

#endif
