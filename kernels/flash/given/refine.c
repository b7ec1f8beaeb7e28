/* From a solution to a stable one: test it at its own P and T, add the phase that the test finds
 * with no amount yet, and solve again (Castier, Fluid Phase Equilib. 276 (2009) 7). */
#include "kernels/flash/members.h"
#include "kernels/flash/split/split.h"
#include "kernels/flash/stability/stability.h"
#include "kernels/flash/warm.h"
#include "search.h"

enum { MOST_ROUNDS = 7 };

/* A split is a good start once its gradient is below this times the square of its largest ln K. */
#define ROUGH_SPLIT 1e-3

void adopt(const struct search *search, size_t vector, unsigned lanes) {
    const struct batch *batch = search->batch;
    struct cell *cell = &batch->cells[vector];
    struct quest *quest = &search->quests[vector];
    const struct solution *best = quest->best;
    mask chosen = mask_of(lanes);
    move_cell(batch, cell, choose(chosen, best->P, cell->P), choose(chosen, best->T, cell->at.T));
    cell->phases = choose(chosen, best->phases, cell->phases);
    copy_lanes(chosen, (vec *)member_of(cell->site, &batch->shape, 0), best->members,
               most_phases(best->phases, lanes) * batch->shape.member_size);
    quest->adopted |= lanes;
}

static void set_plane(struct batch *batch, struct cell *cell, unsigned lanes, vec residual) {
    size_t count = batch->shape.count;
    size_t phases = most_phases(cell->phases, lanes);
    struct site *site = cell->site;
    pad_members(batch, cell, phases);
    evaluate_members(batch, cell, phases);
    weigh_plane(batch, site->z, (vec *)member_of(site, &batch->shape, 0), phases,
                batch->evaluation.lnphi);
    copy_lanes(mask_of(lanes), site->z + count, batch->plane, count);
    site->threshold = choose(mask_of(lanes), split_threshold(residual), site->threshold);
}

static bool test_fresh(struct search *search) {
    struct batch *batch = search->batch;
    bool any_fresh = false;
    for (size_t vector = 0; vector < batch->vectors; vector++) {
        struct quest *quest = &search->quests[vector];
        struct cell *cell = &batch->cells[vector];
        cell->open = cell->untested = quest->fresh & quest->open;
        cell->shadowed &= ~cell->open;
        cell->bypassed &= ~cell->open;
        close_lanes(quest, quest->crowded & ~quest->fresh, FUGAX_STATUS_THIRD_PHASE);
        quest->fresh = quest->crowded = 0;
        if (!cell->open) {
            continue;
        }
        any_fresh = true;
        adopt(search, vector, cell->open);
        if (search->is_warm) {
            grant_bypass(batch, vector);
        }
        unsigned tested = cell->open & ~cell->bypassed &
                          (tests_splits(batch->request) ? ~0U : lanes_with(cell, 1));
        if (tested) {
            set_plane(batch, cell, tested, quest->best->residual);
        }
    }
    search->is_warm = false;
    if (any_fresh) {
        test_stability(batch, false);
    }
    return any_fresh;
}

/* A rough split at the feed's own P and T is far cheaper than the steps that it saves. Where that
 * start fails, the cell gets its one phase back. */
static void start_from_splits(struct search *search) {
    struct batch *batch = search->batch;
    split_unstable_feeds(batch, ROUGH_SPLIT);
    begin_newton(search, 2);
    for (size_t vector = 0; vector < batch->vectors; vector++) {
        struct cell *cell = &batch->cells[vector];
        if (cell->untested) {
            guess_from_cell(batch, cell, 2);
            add_newton(search, vector, cell->untested, cell->P, cell->at.T);
            cell->phases = choose(mask_of(cell->untested), splat(1), cell->phases);
            search->quests[vector].adopted &= ~cell->untested;
        }
    }
    finish_jobs(&batch->pool);
    for (size_t vector = 0; vector < batch->vectors; vector++) {
        unsigned failed = batch->cells[vector].untested & ~search->quests[vector].fresh;
        if (failed) {
            adopt(search, vector, failed);
        }
    }
}

static void add_findings(struct search *search, size_t known) {
    struct batch *batch = search->batch;
    size_t count = batch->shape.count;
    begin_newton(search, known + 1);
    for (size_t vector = 0; vector < batch->vectors; vector++) {
        const struct cell *cell = &batch->cells[vector];
        unsigned lanes =
            unstable_lanes(cell) & ~search->quests[vector].fresh & lanes_with(cell, known);
        if (!lanes) {
            continue;
        }
        guess_from_cell(batch, cell, known);
        struct member *drop = member_at(batch->guess, count, known);
        *drop = (struct member){zero(), zero(), cell->finding->density, cell->finding->aqueous};
        copy_vectors(drop->y, cell->finding->y, count);
        for (size_t k = 0; k < known; k++) { /* only one phase is brine */
            member_at(batch->guess, count, k)->aqueous *= 1.0 - drop->aqueous;
        }
        add_newton(search, vector, lanes, cell->P, cell->at.T);
    }
    finish_jobs(&batch->pool);
}

void refine(struct search *search) {
    struct batch *batch = search->batch;
    for (int round = 0; test_fresh(search); round++) {
        if (round < MOST_ROUNDS) {
            start_from_splits(search);
        }
        for (size_t known = 1; round < MOST_ROUNDS && known < batch->room; known++) {
            add_findings(search, known);
        }
        for (size_t vector = 0; vector < batch->vectors; vector++) {
            struct quest *quest = &search->quests[vector];
            struct cell *cell = &batch->cells[vector];
            unsigned closing = cell->open & ~quest->fresh;
            close_lanes(quest, closing & ~(resolvably_unstable(cell) | cell->unsure),
                        FUGAX_STATUS_OK);
            cell->shadowed |= closing & unstable_lanes(cell);
        }
    }
}
