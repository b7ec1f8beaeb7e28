#include "boundary/equilibrium/stability.h"

#include <math.h>

/* A converged point is tested this far on its one-phase side in ln P, where the feed of even a
 * nearly pure fluid takes the right root. */
static const double NUDGE = 1e-9;

/* A tangent-plane distance above this at a converged point is its own incipient phase. */
static const double OWN_DISTANCE = -1e-9;

/* The stable root is the point's own if their ln f differ by less than this share of the phases'
 * separation. */
static const double SAME_ROOT = 0.1;

void fgx_test_stability(struct solver *solver, struct point *const *points, size_t count,
                        enum verdict *verdicts) {
    struct sampler *sampler = &solver->sampler;
    for (size_t c = 0; c < count; c++) {
        fgx_load_phase(solver, points[c], 0, c);
        if (points[c]->progress == CONVERGED)
            sampler->P[c] *= 1 + copysign(NUDGE, points[c]->slope[LN_P]);
    }
    fgx_sample_stability(sampler, count);
    for (size_t c = 0; c < count; c++) {
        double least = points[c]->progress == CONVERGED ? OWN_DISTANCE : 0;
        verdicts[c] = sampler->tpd[c] < least ? SPLITS : STABLE;
        if (!sample_is_usable(sampler, c))
            verdicts[c] = UNDECIDED;
    }
    fgx_sample_root(sampler, count, FUGAX_PHASE_STABLE);
    for (size_t c = 0; c < count; c++) {
        const struct point *point = points[c];
        if (point->progress != CONVERGED || verdicts[c] != STABLE)
            continue;
        double miss = fabs(fgx_sampled_ln_free(solver, c) - point->X[LN_FREE]);
        if (!(miss < SAME_ROOT * fmin(point->separation, 1)))
            verdicts[c] = UNDECIDED;
    }
}
