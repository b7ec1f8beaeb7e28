/* The slow and sure way. H and S rise with T at fixed P, V falls with P at fixed T, and U rises
 * with T at fixed V, so flashes at one simpler pair bracket the answer. Newton's method starts anew
 * from each. Where the bracket closes on a jump, it starts from the phases of both ends together.
 */
#include "kernels/flash/members.h"
#include "search.h"

enum { MOST_TRIES = 100, MOST_FAILURES = 24, BELOW = 0, ABOVE = 1 };

/* The first steps outward, which then double up to so many times as long. */
#define MOST_STRIDES 32.0
#define LN_T_STRIDE 0.04
#define LN_P_STRIDE 0.5

/* A bracket narrower than this share of a stride may hold a jump, and below the second it has
 * closed. The search for its other end stops this close to where flashes fail. */
#define NARROW 0.5
#define CLOSED 1e-12
#define AT_WALL 1e-3

/* As one phase, oil and water have so much more enthalpy that their estimate is far too cold. */
#define COLDEST_WET_START 300.0

/* Multiples of this fall evenly over an interval. */
#define GOLDEN 0.6180339887498949

/* The one of the pair that the inner search replaces. */
static size_t sought(const struct search *search) {
    return search->pair[1] != IN_T;
}

static double stride_of(const struct search *search) {
    return sought(search) ? LN_T_STRIDE : LN_P_STRIDE;
}

static void open_bracket(const struct search *search, size_t vector) {
    const struct model *model = search->batch->model;
    const struct quest *quest = &search->quests[vector];
    vec walls[] = {splat(LEAST_P), splat(MOST_P)};
    vec start = quest->start.P;
    if (sought(search)) {
        walls[BELOW] = least_T(model, search->batch->cells[vector].site->z);
        walls[ABOVE] = splat(model->traits.caloric_range[1]);
        start = quest->start.T;
    }
    vec solved = sought(search) ? quest->best->T : quest->best->P;
    start = clamp(choose(mask_of(quest->solved), solved, start), walls[BELOW], walls[ABOVE]);
    start = choose(above(start, 0), start, square_root(walls[BELOW] * walls[ABOVE]));
    if (sought(search) && model->water != NO_COMPONENT) {
        start = greater(start, lesser(splat(COLDEST_WET_START), walls[ABOVE]));
    }
    if (!model->traits.boils) { /* far from where it was fitted, its flashes fail */
        const struct fitted_range *range = &model->traits.range;
        start = sought(search) ? clamp(start, splat(range->least_T), splat(range->most_T))
                               : clamp(start, splat(range->least_P), splat(range->most_P));
    }
    start = logarithm(start);
    *quest->bracket = (struct bracket){.at = start,
                                       .stride = splat(stride_of(search)),
                                       .ends = {splat(-INFINITY), splat(INFINITY)},
                                       .walls = {logarithm(walls[BELOW]), logarithm(walls[ABOVE])},
                                       .reached = {start, start},
                                       .failed = {splat(-INFINITY), splat(INFINITY)}};
}

static bool try_inner(const struct search *search) {
    bool any_open = false;
    for (size_t vector = 0; vector < search->batch->vectors; vector++) {
        struct quest *quest = &search->quests[vector];
        struct quest *inner = &search->inner->quests[vector];
        inner->open = quest->open;
        quest->adopted &= ~quest->open;
        if (quest->open) {
            copy_vectors(inner->wanted, quest->wanted, 2);
            inner->wanted[sought(search)] = exponential(quest->bracket->at);
            any_open = true;
        }
    }
    if (any_open) {
        solve_pair(search->inner);
    }
    return any_open;
}

static unsigned succeeded(const struct search *search, size_t vector) {
    const struct quest *inner = &search->inner->quests[vector];
    unsigned open = search->quests[vector].open;
    return open ? open & inner->solved & lanes_of(below(inner->status, FUGAX_STATUS_NONE)) : 0;
}

static void narrow(const struct search *search, size_t vector) {
    const struct quest *quest = &search->quests[vector];
    const struct quest *inner = &search->inner->quests[vector];
    struct bracket *bracket = quest->bracket;
    mask good = mask_of(succeeded(search, vector));
    vec miss = inner->best->values[sought(search)] - quest->wanted[sought(search)];
    miss = sought(search) ? miss : -miss;
    mask failed = unless(mask_of(quest->open), good);
    for (size_t end = BELOW; end <= ABOVE; end++) {
        mask lanes = end == BELOW ? both(good, below(miss, 0)) : unless(good, below(miss, 0));
        double outward = end == BELOW ? -1 : 1;
        mask nearer = both(above(outward * (bracket->at - bracket->ends[!end]), 0),
                           above(outward * (bracket->failed[end] - bracket->at), 0));
        mask passed = both(good, above(outward * (bracket->at - bracket->failed[end]), 0));
        bracket->failed[end] =
            choose(passed, splat(outward * INFINITY),
                   choose(both(failed, nearer), bracket->at, bracket->failed[end]));
        bracket->reached[end] =
            outward * greater(outward * bracket->at, outward * bracket->reached[end]);
        bracket->ends[end] = choose(lanes, bracket->at, bracket->ends[end]);
        bracket->misses[end] = choose(lanes, miss, bracket->misses[end]);
        copy_lanes(lanes, (vec *)quest->ends[end], (const vec *)inner->best,
                   solution_size(search->batch, search->batch->room));
    }
    bracket->failure = choose(failed,
                              choose(equal(inner->status, splat(FUGAX_STATUS_NOT_CONVERGED)),
                                     inner->status, splat(FUGAX_STATUS_NONE)),
                              bracket->failure);
}

static void start_from_tries(struct search *search, size_t phases) {
    struct batch *batch = search->batch;
    begin_newton(search, phases);
    for (size_t vector = 0; vector < batch->vectors; vector++) {
        const struct solution *tried = search->inner->quests[vector].best;
        unsigned lanes = succeeded(search, vector);
        lanes &= lanes ? lanes_of(equal(tried->phases, splat((double)phases))) : 0;
        if (lanes) {
            copy_vectors(batch->guess, tried->members, phases * batch->shape.member_size);
            add_newton(search, vector, lanes, tried->P, tried->T);
        }
    }
    finish_jobs(&batch->pool);
}

static vec difference(const struct member *a, const struct member *b, size_t count) {
    vec sum = magnitude(a->density - b->density);
    for (size_t i = 0; i < count; i++) {
        sum += magnitude(a->y[count + i] - b->y[count + i]);
    }
    return sum;
}

/* Sets batch->guess to the `known` members of the lower end, and the one of the upper end that is
 * least like them, with fractions by the lever rule. */
static void join_ends(const struct batch *batch, const struct quest *quest, size_t known,
                      vec lever) {
    size_t count = batch->shape.count;
    struct solution *upper = quest->ends[ABOVE];
    struct member *added = member_at(batch->guess, count, known);
    copy_vectors(batch->guess, quest->ends[BELOW]->members, known * batch->shape.member_size);
    vec furthest = splat(-1);
    for (size_t k = 0; k < batch->room; k++) {
        const struct member *phase = member_at(upper->members, count, k);
        vec nearest = splat(INFINITY);
        for (size_t l = 0; l < known; l++) {
            nearest = lesser(difference(phase, member_at(batch->guess, count, l), count), nearest);
        }
        mask further = both(above(upper->phases, (double)k), less(furthest, nearest));
        copy_lanes(further, (vec *)added, (const vec *)phase, batch->shape.member_size);
        furthest = choose(further, nearest, furthest);
    }
    added->fraction *= lever;
    for (size_t l = 0; l < known; l++) {
        member_at(batch->guess, count, l)->fraction *= 1.0 - added->fraction;
    }
}

static void start_from_ends(struct search *search, size_t known) {
    struct batch *batch = search->batch;
    begin_newton(search, known + 1);
    for (size_t vector = 0; vector < batch->vectors; vector++) {
        const struct quest *quest = &search->quests[vector];
        const struct bracket *bracket = quest->bracket;
        const struct solution *lower = quest->ends[BELOW];
        unsigned lanes = succeeded(search, vector);
        lanes &= lanes ? lanes_of(both(below(bracket->ends[ABOVE] - bracket->ends[BELOW],
                                             NARROW * stride_of(search)),
                                       equal(lower->phases, splat((double)known))))
                       : 0;
        if (lanes) {
            join_ends(batch, quest, known,
                      bracket->misses[BELOW] / (bracket->misses[BELOW] - bracket->misses[ABOVE]));
            add_newton(search, vector, lanes, lower->P, lower->T);
        }
    }
    finish_jobs(&batch->pool);
}

/* Sets `next` where only the other end is known: a stride further out, and once at the wall,
 * halfway to where flashes begin to fail. Gives the lanes that have nowhere left to try. */
static mask seek_end(struct bracket *bracket, size_t end, mask lanes, vec *next) {
    double outward = end == BELOW ? -1 : 1;
    vec left = outward * (bracket->walls[end] - bracket->reached[end]);
    vec gap = outward * (bracket->failed[end] - bracket->ends[!end]);
    mask at_wall = below(left, CLOSED);
    mask clear = equal(gap, splat(INFINITY));
    *next = choose(lanes,
                   choose(at_wall, bracket->ends[!end] + 0.5 * outward * gap,
                          bracket->reached[end] + outward * lesser(bracket->stride, left)),
                   *next);
    bracket->failure =
        choose(both(both(lanes, at_wall), clear), splat(FUGAX_STATUS_NONE), bracket->failure);
    return both(both(lanes, at_wall), either(clear, below(gap, AT_WALL)));
}

/* Closes the lanes that have nowhere left to try. */
static void choose_next(const struct search *search, struct quest *quest, int tries) {
    const double least_share = 0.1; /* of the bracket, which the secant leaves on either side */
    struct bracket *bracket = quest->bracket;
    double scattered = fmod(GOLDEN * (tries + 1), 1);
    mask known[] = {above(bracket->ends[BELOW], -INFINITY), below(bracket->ends[ABOVE], INFINITY)};
    vec width = bracket->ends[ABOVE] - bracket->ends[BELOW];
    vec secant = bracket->misses[BELOW] / (bracket->misses[BELOW] - bracket->misses[ABOVE]);
    vec share = tries % 2 ? splat(0.3 + 0.4 * scattered)
                          : clamp(secant, splat(least_share), splat(1 - least_share));
    /* While every try has failed, they go up and down in turn. */
    vec blind = tries % 2 ? bracket->reached[ABOVE] + bracket->stride
                          : bracket->reached[BELOW] - bracket->stride;
    vec next = choose(both(known[BELOW], known[ABOVE]), madd(share, width, bracket->ends[BELOW]),
                      clamp(blind, bracket->walls[BELOW], bracket->walls[ABOVE]));
    mask stuck = either(seek_end(bracket, BELOW, unless(known[ABOVE], known[BELOW]), &next),
                        seek_end(bracket, ABOVE, unless(known[BELOW], known[ABOVE]), &next));
    stuck = either(stuck, above(bracket->failures, MOST_FAILURES));
    bracket->at = next;
    bracket->stride = lesser(2.0 * bracket->stride, splat(MOST_STRIDES * stride_of(search)));
    unsigned ended = tries + 1 < MOST_TRIES ? lanes_of(below(width, CLOSED)) : ALL_LANES;
    unsigned none = lanes_of(equal(bracket->failure, splat(FUGAX_STATUS_NONE)));
    close_lanes(quest, ended & full_lanes(search, quest), FUGAX_STATUS_THIRD_PHASE);
    close_lanes(quest, (ended | lanes_of(stuck)) & none, FUGAX_STATUS_NONE);
    close_lanes(quest, ended | lanes_of(stuck), FUGAX_STATUS_NOT_CONVERGED);
}

void close_brackets(struct search *search) {
    struct batch *batch = search->batch;
    for (size_t vector = 0; vector < batch->vectors; vector++) {
        if (search->quests[vector].open) {
            open_bracket(search, vector);
        }
    }
    for (int tries = 0; try_inner(search); tries++) {
        for (size_t vector = 0; vector < batch->vectors; vector++) {
            struct quest *quest = &search->quests[vector];
            if (quest->open) {
                narrow(search, vector);
                /* An unstable state outside the model's range must not bar the answer. */
                quest->solved &= ~quest->open | full_lanes(search, quest);
            }
        }
        for (size_t phases = 1; phases <= batch->room; phases++) {
            start_from_tries(search, phases);
        }
        refine(search);
        for (size_t known = 1; known < batch->room; known++) {
            start_from_ends(search, known);
        }
        refine(search);
        for (size_t vector = 0; vector < batch->vectors; vector++) {
            if (search->quests[vector].open) {
                choose_next(search, &search->quests[vector], tries);
            }
        }
    }
}
