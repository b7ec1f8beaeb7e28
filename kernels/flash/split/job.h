/* What the solvers for two and for more phases share. */
#ifndef FUGAX_KERNELS_FLASH_SPLIT_JOB_H
#define FUGAX_KERNELS_FLASH_SPLIT_JOB_H

#include "split.h"

/* Near a tricritical point G has a long, flat and curved valley, which takes hundreds of steps. A
 * split that keeps leaving the model's domain has no equilibrium within it. */
enum { MOST_SPLIT_ITERATIONS = 2000, MOST_STRAYS = 25 };

/* A step that has been cut to this share leads nowhere. */
#define SHORTEST_LENGTH 1e-12

/* Newton's method takes over from the first step where the gradient is this small. */
#define NEWTON_RESIDUAL 0.1

/* Its step may be this share of the largest |ln K|, so that it cannot reach the trivial solution.
 */
#define LONGEST_SPLIT_STEP 0.7

/* Near a critical point, or with a tiny phase, a gradient within the tolerance still leaves the
 * fractions open. It must also be below these times ln K^4 and times the least fraction, or be
 * round-off: the last, or no longer halving. */
#define PER_CRITICAL_DISTANCE 1e-7
#define PER_FRACTION 1e-4
#define GRADIENT_ROUND_OFF 2e-15

/* A phase smaller than this does not show in G, so a gradient that grows past 1 rejects the step.
 */
#define UNSEEN_IN_GIBBS 1e-11

struct split_job {
    struct descent descent;
    struct terms terms;
    vec cell;
    vec strays; /* how often it left the model's domain */
};

struct split_point {
    vec gibbs, residual;
    vec size; /* the largest |ln K| of the two phases that differ least */
    vec least_fraction;
    mask usable; /* the fractions were found */
};

struct split_verdict {
    mask accepted, converged;
};

#define step_two_phases KERNEL(step_two_phases)
#define step_more_phases KERNEL(step_more_phases)
#define two_phase_size KERNEL(two_phase_size)
#define more_phase_size KERNEL(more_phase_size)
#define start_two_phases KERNEL(start_two_phases)
#define start_more_phases KERNEL(start_more_phases)
#define leaves_domain KERNEL(leaves_domain)
#define store_split KERNEL(store_split)
#define count_split KERNEL(count_split)

void step_two_phases(void *context, size_t first, size_t length);
void step_more_phases(void *context, size_t first, size_t length);
size_t two_phase_size(size_t count);
size_t more_phase_size(size_t count, size_t phases);

/* These set the rest of a job from batch->guess. The first may also get a step to go from there. */
void start_two_phases(const struct batch *batch, struct split_job *common, const vec *step);
void start_more_phases(const struct splits *splits, struct split_job *job);

/* The lanes where a phase in evaluation is outside the model's domain, or the job's terms. */
mask leaves_domain(const struct batch *batch, struct split_job *job, const struct site *site,
                   const struct phase *phase, mask present);

/* Makes the members in batch->found whose fraction is not 0, and batch->plane, the set of these
 * lanes' cells, as far as the job's terms allow. */
void store_split(const struct batch *batch, const struct split_job *job, size_t phases,
                 unsigned lanes);

/* Call this for every lane that finishes. */
void count_split(const struct batch *batch, const struct split_job *job, unsigned lanes);

INLINE struct split_verdict test_split(const struct split_job *job, const struct split_point *point,
                                       vec largest_ln_K, unsigned age) {
    const struct descent *descent = &job->descent;
    mask good = below(point->residual, FUGACITY_TOLERANCE);
    mask accepted = either(descends(descent, point->gibbs, point->residual, largest_ln_K),
                           both(good, equal(descent->length, zero())));
    accepted = both(accepted, point->usable);
    accepted = unless(
        accepted, both(below(point->least_fraction, UNSEEN_IN_GIBBS),
                       both(above(point->residual, 1), less(descent->residual, point->residual))));
    if (age == 0) {
        accepted = both(accepted, less(point->residual, job->terms.most_residual));
    }
    vec square = point->size * point->size;
    vec wanted =
        lesser(PER_CRITICAL_DISTANCE * square * square, PER_FRACTION * point->least_fraction);
    mask at_round_off = either(less(0.5 * descent->residual, point->residual),
                               below(point->residual, GRADIENT_ROUND_OFF));
    return (struct split_verdict){
        accepted, both(both(accepted, good), either(less(point->residual, wanted), at_round_off))};
}

/* A step that was cut short has left the valley floor, and substitution leads back to it. */
INLINE mask takes_newton(const struct split_job *job, struct split_verdict verdict, vec residual,
                         unsigned age, unsigned substitutions) {
    mask going = unless(unless(verdict.accepted, verdict.converged), below(job->descent.length, 1));
    return age < substitutions ? both(going, below(residual, NEWTON_RESIDUAL)) : going;
}

/* Call this after `advance`. A split that was good enough before a rejected step goes back there to
 * end. Gives the lanes that fail. */
INLINE mask retreat(struct split_job *job, mask accepted, unsigned age) {
    struct descent *descent = &job->descent;
    mask back = both(below(descent->residual, FUGACITY_TOLERANCE), above(descent->length, 0));
    mask hopeless = either(either(less(job->terms.most_gibbs, descent->value),
                                  below(descent->length, SHORTEST_LENGTH)),
                           above(job->strays, MOST_STRAYS));
    descent->length = choose(unless(back, accepted), zero(), descent->length);
    return age < MOST_SPLIT_ITERATIONS ? unless(hopeless, either(accepted, back))
                                       : mask_of(ALL_LANES);
}

#endif
