/* The cells that one thread flashes together, and the jobs that iterate on them.
 *
 * A cell's record stays in its lane. Work on it (a trial phase, a split) is copied into a pool as
 * a job, and the pool closes its gaps after every iteration, so that no lane waits for another.
 * A job's steps depend on its own data and age alone, so its bits do not depend on its company.
 *
 * Compositions are held as logarithms of their ratio to another, which keeps traces exact and
 * needs no logarithm of an amount. */
#ifndef FUGAX_KERNELS_FLASH_BATCH_H
#define FUGAX_KERNELS_FLASH_BATCH_H

#include "kernels/cells/layout.h"
#include "kernels/eos/chain.h"
#include "kernels/models/limits.h"
#include "kernels/models/mixing/mixing.h"

/* An absent component is iterated as this trace. With the bound on ln K it never matters, and
 * neither it nor its reciprocal leaves the range of a double. */
#define ABSENT 1e-150
#define MOST_LN_K 300.0

/* What a phase's label needs besides its composition. */
struct nature {
    vec packing; /* B/W */
    vec aqueous; /* 1 or 0 */
};

/* Two phases x and y = K x, which hold the shares L and V of the moles. One phase has V = 0. */
struct split {
    vec V, L;
    vec gibbs; /* over RT, per mole, relative to the feed as one phase */
    struct nature natures[2];
};

struct cell {
    vec P, T, p, inv_p, inv_total;
    vec status;
    struct split split;
    vec tpd, trial; /* the least distance that a trial phase reached, and which trial that was */
    vec stability_iterations, split_iterations;
    unsigned live;     /* lanes with good input */
    unsigned divided;  /* lanes with a split */
    unsigned improved; /* lanes whose split is new since the caller last cleared this */
    unsigned unsure;   /* lanes where a trial phase ran out of iterations */
    unsigned shadowed; /* lanes where a trial phase met another phase or root */
    unsigned bypassed;
    vec arrays[];
};

struct job {
    vec p, inv_p;
    vec cell;            /* its index in the batch */
    vec value, residual; /* the objective and the largest gradient at the last accepted point */
    vec length;          /* the share of `step` to try next */
    union {
        struct {
            vec trial;
            vec root;      /* -1 and 1 take the liquid and vapor root at first, and 0 the stable */
            vec most_salt; /* in the units of salt_excess */
            vec shadowed;
            vec packing[2]; /* of the tested phase and its twin */
        };
        struct {
            struct split split;

            vec guessed; /* the most residual that a guess may start with; 0 from a trial phase */
        };
    };
    vec arrays[];
};

/* Where the arrays of a record start. All have one vector per component, but `thermal`. */
struct fields {
    /* Cells and jobs both start with thermal coefficients at 0, a composition and its ln phi. */
    size_t z, plane;
    size_t lnK;  /* a cell's split; a job's last accepted point */
    size_t step; /* a job's; in a cell, the next step of its least stable trial phase */
    /* Jobs that test a split: the other phase, as ln(x/z) and x. */
    size_t twin_lnK, twin_x;
    /* Cells: ln(w/z) of the least stable trial phase, and Wilson's ln K. */
    size_t trial_lnK, wilson;
    size_t end;
};

struct pool {
    char *jobs;
    unsigned *active; /* lanes, per vector */
    size_t vectors, capacity;
    size_t moved; /* the vectors of a job that move with it */
    unsigned age; /* iterations so far, the same for all jobs */
};

/* Phases in evaluation. */
struct probes {
    struct phase phases[STRIP];
    vec inv_p[STRIP];
    mask aqueous[STRIP];
    vec *x[STRIP], *lnphi[STRIP];
    const vec *thermal[STRIP];
    vec *blended[STRIP]; /* Soreide-Whitson: each lane's own set of thermal coefficients */
};

struct batch {
    struct probes probes;
    const struct request *request;
    const struct model *model;
    size_t count;      /* components */
    size_t begin, end; /* cells */
    size_t vectors;
    struct fields at;
    char *cells;
    size_t cell_bytes, job_bytes;
    struct pool pool;
    const struct iteration *iteration; /* the one that is running */
    vec *lnK[STRIP], *gradient[STRIP]; /* of the points in evaluation */
    vec *reference;                    /* the arrays that a cell's trial phases start from */
    vec *matrix, *other_matrix, *row, *other_row, *mixing_scratch;
    size_t busy_lanes, all_lanes; /* summed over iterations */
};

INLINE struct cell *cell_at(const struct batch *batch, size_t vector) {
    return (struct cell *)(batch->cells + vector * batch->cell_bytes);
}

INLINE struct job *job_at(const struct batch *batch, size_t vector) {
    return (struct job *)(batch->pool.jobs + vector * batch->job_bytes);
}

INLINE struct lanes lanes_at(const struct batch *batch, size_t vector) {
    return lanes_from(batch->begin + vector * LANES, batch->end);
}

INLINE size_t first_lane(unsigned lanes) {
    return (size_t)__builtin_ctz(lanes);
}

INLINE void copy_vectors(vec *restrict to, const vec *restrict from, size_t count) {
    for (size_t k = 0; k < count; k++) {
        to[k] = from[k];
    }
}

INLINE void copy_lane(vec *to, size_t to_lane, const vec *from, size_t from_lane, size_t count) {
    for (size_t k = 0; k < count; k++) {
        ((double *)to)[k * LANES + to_lane] = ((const double *)from)[k * LANES + from_lane];
    }
}

INLINE vec largest_magnitude(const vec *values, size_t count) {
    vec largest = zero();
    for (size_t i = 0; i < count; i++) {
        largest = greater(magnitude(values[i]), largest);
    }
    return largest;
}

INLINE void set_status(struct cell *cell, unsigned lanes, fugax_status status) {
    cell->status = choose(mask_of(lanes), splat(status), cell->status);
}

#define batch_cells KERNEL(batch_cells)
#define lay_out_batch KERNEL(lay_out_batch)
#define load_batch KERNEL(load_batch)
#define cell_thermal KERNEL(cell_thermal)
#define write_status KERNEL(write_status)

size_t batch_cells(const struct request *request);
void lay_out_batch(struct arena *arena, const struct request *request, struct batch *batch);

/* Reads cells [begin, end) and evaluates each as one phase. */
void load_batch(struct batch *batch, size_t begin, size_t end);

/* Soreide-Whitson has two sets of thermal coefficients: the aqueous one follows the other. */
void cell_thermal(const struct batch *batch, const struct conditions *t, int order, vec *thermal);

static inline size_t cell_thermal_width(const struct model *model, int order) {
    return thermal_size(model, order);
}

void write_status(const struct batch *batch, size_t vector);

#endif
