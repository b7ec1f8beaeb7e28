/* Michelsen's stepwise flash (Fluid Phase Equilib. 9 (1982) 21): test the set of phases, add the
 * phase that the test finds, split, and test again. Where the set is full, the new phase takes the
 * place of each old one in turn, and at last joins them all, in case one of them then vanishes. */
#include "equilibrium.h"

#include "split/split.h"
#include "stability/stability.h"

/* Four phases take four tests, and exchanges a few more. */
enum { MOST_ROUNDS = 10 };

/* A split that starts from a water-rich feed can slide away from dilute brine. This one starts from
 * Henry's law: between pure water and the feed without its water. */
static void split_off_brine(struct batch *batch) {
    struct evaluation *evaluation = &batch->evaluation;
    size_t count = batch->shape.count;
    size_t water = batch->model->water;
    struct splits splits = {batch, 2, 0};
    begin_splits(&splits);
    for (size_t vector = 0; vector < batch->vectors; vector++) {
        const struct cell *cell = &batch->cells[vector];
        const vec *z = cell->site->z;
        unsigned lanes =
            cell->open & ~cell->bypassed & lanes_with(cell, 1) & lanes_of(above(z[water], ABSENT));
        if (!lanes) {
            continue;
        }
        fill_vectors(evaluation->x[0], zero(), count);
        copy_vectors(evaluation->x[1], z, count);
        evaluation->x[0][water] = splat(1);
        evaluation->x[1][water] = zero();
        scale_vectors(evaluation->x[1], count, recip(sum_of(evaluation->x[1], count)));
        set_conditions(evaluation, 0, cell->site, mask_of(ALL_LANES));
        set_conditions(evaluation, 1, cell->site, no_lanes());
        evaluate_roots(evaluation, 2);
        for (size_t k = 0; k < 2; k++) {
            struct member *guess = member_at(batch->guess, count, k);
            describe_member(&evaluation->phases[k], zero(), guess);
            for (size_t i = 0; i < count; i++) {
                guess->y[i] = -evaluation->lnphi[k][i];
            }
        }
        lanes &= lanes_of(above(member_at(batch->guess, count, 0)->density, DENSE));
        add_split(&splits, vector, lanes,
                  &(struct terms){splat(INFINITY), splat(1), splat(-LEAST_GAIN)});
    }
    finish_jobs(&batch->pool);
}

/* Sets batch->guess to a cell's `known` members, with its finding as member `place`. */
static void guess_with_finding(const struct batch *batch, const struct cell *cell, size_t known,
                               size_t place) {
    size_t count = batch->shape.count;
    const struct finding *finding = cell->finding;
    guess_from_cell(batch, cell, known);
    struct member *drop = member_at(batch->guess, count, place);
    drop->fraction = place < known ? drop->fraction : zero();
    drop->aqueous = finding->aqueous;
    for (size_t i = 0; i < count; i++) {
        drop->y[i] = finding->y[i] - finding->tpd;
    }
}

/* Tries the finding of each unstable set of `known` members that has not been bettered yet. */
static void try_finding(struct batch *batch, size_t known, size_t place) {
    struct splits splits = {batch, place < known ? known : known + 1, 0};
    struct terms terms = {splat(INFINITY),
                          splat(place < known ? SALT_FOR_EXCHANGES : SALT_FOR_GROWTH),
                          splat(OBJECTIVE_NOISE)};
    begin_splits(&splits);
    for (size_t vector = 0; vector < batch->vectors; vector++) {
        const struct cell *cell = &batch->cells[vector];
        unsigned lanes = unstable_lanes(cell) & ~cell->untested & lanes_with(cell, known);
        if (lanes) {
            guess_with_finding(batch, cell, known, place);
            add_split(&splits, vector, lanes, &terms);
        }
    }
    finish_jobs(&batch->pool);
}

static void improve_sets(struct batch *batch) {
    size_t most = batch->most_phases;
    size_t largest = 0;
    for (const struct cell *cell = batch->cells; cell < batch->cells + batch->vectors; cell++) {
        size_t known = unstable_lanes(cell) ? most_phases(cell->phases, unstable_lanes(cell)) : 0;
        largest = known > largest ? known : largest;
    }
    if (largest) {
        split_unstable_feeds(batch, 0);
    }
    for (size_t known = 2; known <= largest; known++) {
        if (known < most) {
            try_finding(batch, known, known);
        }
        for (size_t place = 0; place < known; place++) {
            try_finding(batch, known, place);
        }
        if (known == most && known < batch->room) {
            try_finding(batch, known, known);
        }
    }
}

/* Closes the cells whose set was not bettered. Gives whether any is left open. In the first round a
 * feed's trials stop early, so a feed that failed to split is tested again, to the lowest minimum.
 */
static bool conclude(struct batch *batch, int round) {
    bool any_open = false;
    for (struct cell *cell = batch->cells; cell < batch->cells + batch->vectors; cell++) {
        cell->untested |=
            round == 1 ? cell->open & resolvably_unstable(cell) & lanes_with(cell, 1) : 0;
        unsigned closing = cell->open & ~cell->untested;
        unsigned unstable = closing & resolvably_unstable(cell);
        unsigned full = lanes_of(at_most(splat((double)fullest(batch->most_phases)), cell->phases));
        set_status(cell, unstable | (closing & cell->unsure), FUGAX_STATUS_NOT_CONVERGED);
        set_status(cell, unstable & (cell->strayed | cell->conflicted), FUGAX_STATUS_NONE);
        set_status(cell, unstable & full, FUGAX_STATUS_THIRD_PHASE);
        cell->shadowed |= closing & unstable_lanes(cell);
        cell->open = cell->untested;
        any_open = any_open || cell->open;
    }
    return any_open;
}

void find_equilibria(struct batch *batch) {
    if (batch->model->traits.has_brine) {
        split_off_brine(batch);
    }
    for (int round = 1;; round++) {
        test_stability(batch, round > 1);
        if (round < MOST_ROUNDS) {
            improve_sets(batch);
        }
        if (!conclude(batch, round)) {
            return;
        }
    }
}
