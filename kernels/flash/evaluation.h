/* ln phi of a strip of phases, each at its own site. */
#ifndef FUGAX_KERNELS_FLASH_EVALUATION_H
#define FUGAX_KERNELS_FLASH_EVALUATION_H

#include "kernels/eos/phase.h"
#include "kernels/models/limits.h"
#include "kernels/models/mixing/mixing.h"
#include "records.h"

struct evaluation {
    struct phase phases[STRIP];
    vec inv_p[STRIP];
    struct mixing mixing;
    const struct model *model;
    const struct site *sites[STRIP];
    vec *x[STRIP], *lnphi[STRIP];
};

#define take_evaluation KERNEL(take_evaluation)
#define evaluate_roots KERNEL(evaluate_roots)
#define evaluate_volumes KERNEL(evaluate_volumes)

void take_evaluation(struct arena *arena, const struct model *model, int order, vec *scratch,
                     struct evaluation *evaluation);

/* Sets all that a phase needs but its x. It takes the stable root, unless it is `aqueous`. */
INLINE void set_conditions(struct evaluation *evaluation, size_t k, const struct site *site,
                           mask aqueous) {
    struct phase *phase = &evaluation->phases[k];
    evaluation->sites[k] = site;
    evaluation->inv_p[k] = site->inv_p;
    phase->mixture.thermal = thermal_of(site, evaluation->model->count);
    phase->mixture.aqueous = phase->want_liquid = aqueous;
    phase->want_vapor = no_lanes();
    phase->p = site->p;
}

/* These complete the first `length` phases: at the roots that they want, or at their `free`. */
void evaluate_roots(struct evaluation *evaluation, size_t length);
void evaluate_volumes(struct evaluation *evaluation, size_t length);

/* Whether a phase is of the kind that it was taken for. */
struct domain {
    mask outside, doubtful;
};

static inline struct domain domain_of(const struct model *model, const struct phase *phase) {
    if (!model->traits.has_brine) {
        return (struct domain){no_lanes(), no_lanes()};
    }
    vec load = solute_load(model, phase->mixture.x);
    mask dense = at_most(splat(DENSE), reduced_density(phase));
    mask surely_brine = both(dense, below(load, DILUTE_LOAD));
    mask perhaps_brine = both(dense, below(load, MOST_SOLUTE_LOAD));
    mask aqueous = phase->mixture.aqueous;
    return (struct domain){either(unless(aqueous, perhaps_brine), unless(surely_brine, aqueous)),
                           unless(perhaps_brine, surely_brine)};
}

/* Sets all of a member but its composition. */
INLINE void describe_member(const struct phase *phase, vec fraction, struct member *member) {
    member->fraction = fraction;
    member->free = phase->free;
    member->density = reduced_density(phase);
    member->aqueous = flag_of(phase->mixture.aqueous);
}

#endif
