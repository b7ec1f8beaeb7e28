#include "given.h"

#include "kernels/flash/equilibrium.h"
#include "kernels/flash/warm.h"

static bool is_plain(const struct search *search) {
    return search->pair[0] == IN_P && search->pair[1] == IN_T;
}

static void lay_out_quests(struct arena *arena, struct search *search) {
    const struct batch *batch = search->batch;
    size_t size = solution_size(batch, batch->room);
    search->quests = take_bytes(arena, batch->capacity * sizeof *search->quests);
    vec *best = take(arena, batch->capacity * size);
    vec *ends = take(arena, is_plain(search) ? 0 : 2 * batch->capacity * size);
    struct bracket *brackets = take_bytes(arena, batch->capacity * sizeof *brackets);
    for (size_t vector = 0; arena->memory && vector < batch->capacity; vector++) {
        struct quest *quest = &search->quests[vector];
        quest->best = (struct solution *)(best + vector * size);
        quest->bracket = &brackets[vector];
        for (size_t end = 0; !is_plain(search) && end < 2; end++) {
            quest->ends[end] = (struct solution *)(ends + (2 * vector + end) * size);
        }
    }
}

void lay_out_given(struct arena *arena, struct batch *batch, struct given *given) {
    take_states(arena, batch->model, 2, batch->evaluation.mixing.scratch, &given->states);
    struct search *search = given->searches;
    *search = (struct search){batch,
                              &given->states,
                              {batch->request->mechanical, batch->request->thermal},
                              .most_phases = batch->request->options.max_phases};
    lay_out_quests(arena, search);
    for (; !is_plain(search); search++) {
        search->inner = search + 1;
        *search->inner = (struct search){batch,
                                         &given->states,
                                         {search->pair[1] == IN_T ? IN_P : search->pair[0], IN_T},
                                         .outer = search,
                                         .most_phases = batch->room};
        lay_out_quests(arena, search->inner);
    }
}

/* Newton's method starts from the cells' own sets. */
static void start_from_cells(struct search *search) {
    struct batch *batch = search->batch;
    for (size_t phases = 1; phases <= batch->room; phases++) {
        begin_newton(search, phases);
        for (size_t vector = 0; vector < batch->vectors; vector++) {
            const struct cell *cell = &batch->cells[vector];
            unsigned lanes =
                search->quests[vector].open & answered_lanes(cell) & lanes_with(cell, phases);
            if (lanes) {
                guess_from_cell(batch, cell, phases);
                add_newton(search, vector, lanes, cell->P, cell->at.T);
            }
        }
        finish_jobs(&batch->pool);
    }
}

/* The flash at P and T. Newton's method has nothing left to do but sum up its V, H, S and U. */
static void solve_plain(struct search *search) {
    struct batch *batch = search->batch;
    for (size_t vector = 0; vector < batch->vectors; vector++) {
        const struct quest *quest = &search->quests[vector];
        struct cell *cell = &batch->cells[vector];
        mask open = mask_of(cell->open = quest->open);
        cell->bypassed &= ~quest->open;
        if (quest->open) {
            move_cell(batch, cell, choose(open, quest->wanted[0], cell->P),
                      choose(open, quest->wanted[1], cell->at.T));
        }
    }
    batch->most_phases = search->most_phases;
    start_from_feeds(batch);
    find_equilibria(batch);
    start_from_cells(search);
    for (size_t vector = 0; vector < batch->vectors; vector++) {
        struct quest *quest = &search->quests[vector];
        close_lanes(quest, answered_lanes(&batch->cells[vector]) & ~quest->solved,
                    FUGAX_STATUS_NOT_CONVERGED);
        quest->status = choose(mask_of(quest->open), batch->cells[vector].status, quest->status);
    }
}

static void start_from_states(struct search *search) {
    struct batch *batch = search->batch;
    for (size_t phases = 2; phases <= batch->request->options.max_phases; phases++) {
        begin_newton(search, phases);
        for (size_t vector = 0; vector < batch->vectors; vector++) {
            vec P;
            vec T;
            unsigned lanes =
                search->quests[vector].open & guess_from_state(batch, vector, phases, &P, &T);
            if (lanes) {
                add_newton(search, vector, lanes, P, T);
            }
        }
        finish_jobs(&batch->pool);
    }
}

void solve_pair(struct search *search) {
    for (size_t vector = 0; vector < search->batch->vectors; vector++) {
        struct quest *quest = &search->quests[vector];
        quest->solved = quest->fresh = quest->adopted = quest->crowded = 0;
    }
    if (is_plain(search)) {
        solve_plain(search);
        return;
    }
    bool warm = !search->outer && has_state(search->batch->request);
    if (warm) {
        start_from_states(search);
        search->is_warm = true;
        refine(search);
    }
    add_estimates(search);
    search->is_warm = warm;
    refine(search);
    close_brackets(search);
}

static void read_pair(const struct search *search, size_t vector) {
    const double largest = 1e200;
    const struct batch *batch = search->batch;
    struct quest *quest = &search->quests[vector];
    struct cell *cell = &batch->cells[vector];
    const vec *z = cell->site->z;
    mask good = above(conditions_of(splat(1), cell->site->salinity).T, 0);
    for (size_t which = 0; which < 2; which++) {
        enum input variable = search->pair[which];
        vec value = read_scalar(&batch->request->inputs[variable], lanes_at(batch, vector));
        value = variable == IN_T ? conditions_of(value, zero()).T
                : which == 0     ? positive_or_nan(value)
                                 : value;
        quest->wanted[which] = variable == IN_P || variable == IN_T ? value : value / cell->total;
        good = both(good, between(value, -largest, largest));
    }
    if (search->pair[1] == IN_S) {
        logarithms(z, batch->shape.count, batch->plane);
        quest->wanted[1] += R * dot(z, batch->plane, batch->shape.count);
    }
    quest->open = cell->live &= lanes_of(good);
    quest->status = splat(FUGAX_STATUS_BAD_INPUT);
    cell->P = cell->at.T = splat(NAN);
}

/* The lanes where a component's cp is used beyond its range. */
static mask beyond_cp(const struct model *model, const struct cell *cell) {
    mask beyond = no_lanes();
    for (size_t i = 0; i < model->count; i++) {
        beyond =
            either(beyond, unless(above(cell->site->z[i], ABSENT),
                                  between(cell->at.T, model->cp_least_T[i], model->cp_most_T[i])));
    }
    return beyond;
}

/* A cell that needs a phase too many may have no solution with fewer. It then shows the best split
 * at the P and T of the one that it needs. */
static void split_crowded(const struct search *search) {
    struct batch *batch = search->batch;
    bool any_open = false;
    for (size_t vector = 0; vector < batch->vectors; vector++) {
        struct quest *quest = &search->quests[vector];
        struct cell *cell = &batch->cells[vector];
        unsigned full = full_lanes(search, quest);
        cell->open =
            cell->live & ~full & lanes_of(equal(quest->status, splat(FUGAX_STATUS_THIRD_PHASE)));
        cell->bypassed &= ~cell->open;
        quest->adopted |= cell->open;
        if (cell->open) {
            mask open = mask_of(cell->open);
            move_cell(batch, cell, choose(open, quest->crowded_at[0], cell->P),
                      choose(open, quest->crowded_at[1], cell->at.T));
            any_open = true;
        }
    }
    if (any_open) {
        batch->most_phases = search->most_phases;
        start_from_feeds(batch);
        find_equilibria(batch);
    }
}

void find_given(struct given *given) {
    struct search *search = given->searches;
    struct batch *batch = search->batch;
    for (size_t vector = 0; vector < batch->vectors; vector++) {
        read_pair(search, vector);
    }
    solve_pair(search);
    split_crowded(search);
    for (size_t vector = 0; vector < batch->vectors; vector++) {
        const struct quest *quest = &search->quests[vector];
        struct cell *cell = &batch->cells[vector];
        cell->status = quest->status;
        unsigned waiting = answered_lanes(cell) & ~quest->adopted;
        if (waiting) {
            adopt(search, vector, waiting);
        }
        if (search->pair[1] != IN_T) {
            mark_extrapolated(cell, beyond_cp(batch->model, cell));
        }
    }
}
