/* The members of one vector of sets as whole phase states: with their shifts, their correction and
 * their derivatives by T. The given pairs and the outputs work from these. */
#ifndef FUGAX_KERNELS_FLASH_STATES_H
#define FUGAX_KERNELS_FLASH_STATES_H

#include "evaluation.h"
#include "kernels/eos/ideal_gas.h"
#include "kernels/eos/state.h"
#include "response.h"

struct states {
    struct evaluation evaluation;
    struct phase_state of[FUGAX_MAX_PHASES];
    struct slopes slopes[FUGAX_MAX_PHASES];
    struct conditions at;
    vec P;
    size_t phases;
    vec *thermal, *weights;
    vec *ideal_h, *ideal_s; /* of each component, at the reference pressure */
};

#define take_states KERNEL(take_states)
#define mix_states KERNEL(mix_states)
#define complete_states KERNEL(complete_states)
#define find_slopes KERNEL(find_slopes)

/* `order` is that of the T-derivatives of the mixing. */
void take_states(struct arena *arena, const struct model *model, int order, vec *scratch,
                 struct states *states);

/* Takes `phases` members at states->at and states->P as far as their volumes. `thermal` is of the
 * states' order, or NULL to find it. */
void mix_states(struct states *states, vec *members, size_t phases, const vec *thermal);

/* Adds their potentials and corrections. */
void complete_states(struct states *states);

/* Needs an order of 1, and for h_T of 2. */
void find_slopes(struct states *states);

#endif
