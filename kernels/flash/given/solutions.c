/* Which converged sets count, and whether one is better than its quest's best. */
#include "iterate.h"
#include "kernels/flash/members.h"
#include "kernels/flash/split/split.h"
#include "kernels/flash/stability/stability.h"

/* What TOLERANCE leaves open of the potential that a solution makes least. */
#define POTENTIAL_NOISE (5 * TOLERANCE)

/* The scale of H where S is given and H is what is least, in K. */
#define SCALE_T 300.0

static mask is_in_range(const struct iterate *it) {
    const struct model *model = it->search->batch->model;
    const enum input *pair = it->search->pair;
    mask by_T = both(at_most(least_T(model, it->site->z), it->job->T),
                     at_most(it->job->T, splat(model->traits.caloric_range[1])));
    return both(pair[0] == IN_P ? mask_of(ALL_LANES) : between(it->job->P, LEAST_P, MOST_P),
                pair[1] == IN_T ? mask_of(ALL_LANES) : by_T);
}

/* Whether the phases that are there are distinct and within the model's domain. Several that will
 * not be tested must each be stable against small changes. */
static mask is_sound(const struct iterate *it, vec phases) {
    const struct model *model = it->search->batch->model;
    mask sound = is_in_range(it);
    if (!tests_splits(it->search->batch->request)) {
        sound = unless(sound, both(above(phases, 1), is_set(it->job->unstable)));
    }
    for (size_t k = 0; k < it->search->phases; k++) {
        const struct phase *phase = it->search->states->of[k].phase;
        mask bad =
            either(either(domain_of(model, phase).outside, meaningless(model, &phase->mixture)),
                   negate(representable(phase)));
        if (bounds_salt(model)) {
            bad = either(bad, less(greater(splat(SALT_FOR_GROWTH), it->site->most_salt),
                                   salt_excess(model, phase->mixture.x)));
        }
        sound = unless(sound, both(above(member(it, k)->fraction, 0), bad));
    }
    return both(sound, are_distinct(model, it->job->members, it->search->phases));
}

static vec potential_of(struct iterate *it) {
    const enum input *pair = it->search->pair;
    if (pair[1] == IN_T) {
        return it->totals.g - (pair[0] == IN_V ? it->totals.Z : zero());
    }
    return pair[1] == IN_S ? value_of(it, IN_H, it->totals) * (1 / (R * SCALE_T))
                           : value_of(it, IN_S, it->totals) * (-1 / R);
}

void store_solutions(struct iterate *it, unsigned lanes) {
    const struct search *search = it->search;
    const struct batch *batch = search->batch;
    struct solution found = {.P = it->job->P, .T = it->job->T, .residual = it->job->doubt};
    mask named = no_lanes();
    for (size_t k = 0; k < search->phases; k++) {
        mask there = above(member(it, k)->fraction, 0);
        found.phases += flag_of(there);
        if (search->phases == FUGAX_MAX_PHASES) {
            named =
                either(named, both(there, is_aqueous(batch->model, search->states->of[k].phase)));
        }
    }
    if (search->pair[1] != IN_S && (search->pair[1] != IN_T || search->outer)) {
        add_entropy(it);
    }
    for (size_t which = 0; search->outer && which < 2; which++) {
        found.values[which] = value_of(it, search->outer->pair[which], it->totals);
    }
    found.potential = potential_of(it);
    unsigned crowded = lanes_of(either(above(found.phases, (double)search->most_phases),
                                       unless(above(found.phases, FUGAX_MAX_PHASES - 1), named)));
    for (lanes &= lanes_of(is_sound(it, found.phases)); lanes; lanes &= lanes - 1) {
        size_t lane = first_lane(lanes);
        struct owner to = owner_of(batch, &it->job->cell, lane);
        struct quest *quest = &search->quests[to.vector];
        double gain = quest->best->potential[to.lane] - found.potential[lane];
        if (quest->solved >> to.lane & 1) {
            bool is_trusted = found.phases[lane] > quest->best->phases[to.lane] ||
                              (found.phases[lane] == quest->best->phases[to.lane] &&
                               has_unseen_member(quest->best->members, batch->shape.count,
                                                 quest->best->phases, to.lane));
            if (gain < (is_trusted ? -1 : 1) * POTENTIAL_NOISE) {
                continue;
            }
        }
        if (crowded >> lane & 1) {
            quest->crowded |= 1U << to.lane;
            copy_lane(quest->crowded_at, to.lane, &found.P, lane, 2);
            continue;
        }
        copy_lane((vec *)quest->best, to.lane, (const vec *)&found, lane, vectors_in(sizeof found));
        for (size_t k = 0, place = 0; k < search->phases; k++) {
            if (member(it, k)->fraction[lane] > 0) {
                copy_lane((vec *)member_at(quest->best->members, batch->shape.count, place++),
                          to.lane, (const vec *)member(it, k), lane, batch->shape.member_size);
            }
        }
        quest->solved |= 1U << to.lane;
        quest->fresh |= 1U << to.lane;
        quest->adopted &= ~(1U << to.lane);
    }
}
