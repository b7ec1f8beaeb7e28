/* The course of a flash: warm start, stability, split, and the test of the split. */
#include "henry.h"
#include "kernels/kernels.h"
#include "results.h"
#include "split.h"
#include "stability.h"
#include "warm.h"

/* A feed that is unstable by less than this may have no split that a double can resolve. */
#define UNRESOLVED_TPD (-1e-11)

static void fail(struct cell *cell, unsigned lanes) {
    set_status(cell, lanes, FUGAX_STATUS_NOT_CONVERGED);
    cell->live &= ~lanes;
    cell->improved &= ~lanes;
}

/* A split that starts from a water-rich feed can slide away from dilute brine, where the aqueous
 * kij have no meaning. This one starts from dilute brine. */
static void split_off_brine(struct batch *batch) {
    for (size_t vector = 0; vector < batch->vectors; vector++) {
        const struct cell *cell = cell_at(batch, vector);
        unsigned lanes = unstable_lanes(cell);
        lanes &= lanes ? lanes_of(guess_by_henry(batch, cell, batch->reference)) : 0;
        if (lanes) {
            add_split_from_guess(batch, vector, lanes, batch->reference, INFINITY);
        }
    }
    run_splits(batch);
}

static void split_unstable_feeds(struct batch *batch) {
    if (batch->model->traits.has_brine) {
        split_off_brine(batch);
    }
    for (size_t vector = 0; vector < batch->vectors; vector++) {
        const struct cell *cell = cell_at(batch, vector);
        unsigned lanes = unstable_lanes(cell) & ~cell->divided;
        if (lanes) {
            add_split_from_trial(batch, vector, lanes);
        }
    }
    run_splits(batch);
    for (size_t vector = 0; vector < batch->vectors; vector++) {
        struct cell *cell = cell_at(batch, vector);
        fail(cell, ~cell->divided & (cell->unsure | lanes_of(below(cell->tpd, UNRESOLVED_TPD))));
        cell->unsure = 0;
    }
}

/* Pairs the phase that a split's test found with each of the split's own, in turn. */
static void try_better_splits(struct batch *batch) {
    const struct fields *at = &batch->at;
    for (size_t vector = 0; vector < batch->vectors; vector++) {
        struct cell *cell = cell_at(batch, vector);
        for (size_t i = 0; unstable_lanes(cell) && i < batch->count; i++) {
            vec lnK = cell->arrays[at->lnK + i];
            cell->arrays[at->step + i] =
                cell->arrays[at->trial_lnK + i] - choose(mostly_y(cell), -lnK, lnK);
        }
    }
    const size_t guesses[] = {at->trial_lnK, at->step};
    for (size_t guess = 0; guess < 2; guess++) {
        for (size_t vector = 0; vector < batch->vectors; vector++) {
            const struct cell *cell = cell_at(batch, vector);
            if (unstable_lanes(cell)) {
                add_split_from_guess(batch, vector, unstable_lanes(cell),
                                     cell->arrays + guesses[guess], INFINITY);
            }
        }
        run_splits(batch);
    }
}

static void settle_splits(struct batch *batch) {
    enum { MOST_ROUNDS = 6 };
    bool open = true;
    for (int round = 1; open; round++) {
        test_splits(batch);
        if (round < MOST_ROUNDS) {
            try_better_splits(batch);
        }
        open = false;
        for (size_t vector = 0; vector < batch->vectors; vector++) {
            struct cell *cell = cell_at(batch, vector);
            set_status(cell, unstable_lanes(cell) & ~cell->improved, FUGAX_STATUS_THIRD_PHASE);
            fail(cell, cell->unsure & ~unstable_lanes(cell));
            cell->unsure = 0;
            open |= cell->improved != 0;
        }
    }
}

struct flash {
    struct batch batch;
    struct results results;
};

static size_t lay_out(void *workspace, const struct request *request, struct flash *flash) {
    struct arena arena = {workspace, 0};
    take_bytes(&arena, sizeof *flash);
    lay_out_batch(&arena, request, &flash->batch);
    lay_out_results(&arena, &flash->batch, &flash->results);
    return arena.used;
}

struct chunking KERNEL(plan_flash)(const struct request *request) {
    struct flash flash;
    return (struct chunking){batch_cells(request), lay_out(NULL, request, &flash)};
}

void KERNEL(prepare_flash)(const struct request *request, void *workspace) {
    environment host = enter_kernels();
    lay_out(workspace, request, workspace);
    leave_kernels(host);
}

void KERNEL(run_flash)(const struct request *request, size_t begin, size_t end, void *workspace) {
    environment host = enter_kernels();
    struct flash *flash = workspace;
    struct batch *batch = &flash->batch;
    load_batch(batch, begin, end);
    if (request->given[IN_STATE]) {
        start_warm(batch);
    }
    test_feeds(batch, false);
    split_unstable_feeds(batch);
    if (batch->request->options.stability == FUGAX_STABILITY_THOROUGH) {
        settle_splits(batch);
    }
    for (size_t vector = 0; vector < batch->vectors; vector++) {
        write_results(&flash->results, vector);
    }
    leave_kernels(host);
}

void KERNEL(run_stability)(const struct request *request, size_t begin, size_t end,
                           void *workspace) {
    environment host = enter_kernels();
    (void)request;
    struct batch *batch = &((struct flash *)workspace)->batch;
    load_batch(batch, begin, end);
    test_feeds(batch, true);
    for (size_t vector = 0; vector < batch->vectors; vector++) {
        struct cell *cell = cell_at(batch, vector);
        fail(cell, cell->unsure & ~unstable_lanes(cell));
        write_stability(batch, vector);
    }
    leave_kernels(host);
}
