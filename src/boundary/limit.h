/* Walking along a feed's limit of stability, where the least eigenvalue of
 * Q_ij = sqrt(z_i z_j) A_nn[i][j]/RT is zero, and finding the critical points on it. */
#ifndef FUGAX_BOUNDARY_LIMIT_H
#define FUGAX_BOUNDARY_LIMIT_H

#include "boundary/sampler.h"

struct limit_point {
    double packing; /* ln(covolume/free volume): where the point lies on the walk */
    double T, P, V; /* V for one mole */
    double cubic;   /* A_nnn/RT along sqrt(z) times the eigenvector: zero at a critical point */
    uint8_t status;
    double vector[FUGAX_MAX_COMPONENTS];
};

struct limit {
    struct sampler *sampler;
    const double *z;
    double covolume, least_volume;
    double lowest_T, highest_T;
    double *root_z, *direction, *Q, *scratch;

    /* The walk: its last two points, and the next step in packing. */
    struct limit_point before, now;
    bool has_before, has_now;
    double step;
};

/* NULL if there is no memory. Release it with free. */
struct limit *fgx_limit_create(struct sampler *sampler);

/* Takes mole fractions, which must outlive their use. False if the model cannot evaluate them. */
bool fgx_limit_set_feed(struct limit *limit, const double *z);

/* Starts a walk at `packing`, from a guess of the temperature there or from 0 for none. */
void fgx_limit_start(struct limit *limit, double packing, double T);

/* Steps towards higher density by at most `longest`. False past the densest state. Where the feed
 * has no limit of stability, has_now is false. */
bool fgx_limit_advance(struct limit *limit, double longest);

typedef double limit_measure(const struct limit_point *point, const void *context);

/* Finds where `measure` changes sign in the walk's last step. False if it does not. */
bool fgx_limit_locate(struct limit *limit, limit_measure *measure, const void *context,
                      struct limit_point *found);

/* The critical point in the walk's last step, if there is one. */
bool fgx_limit_critical(struct limit *limit, struct limit_point *found);

/* A temperature below which no line is followed. */
double fgx_lowest_temperature(const struct model *model, const double *z);

#endif
