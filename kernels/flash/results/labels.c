/* Gathers what phase_names.h needs to know of each phase. */
#include "results.h"

struct marks {
    vec density, Li_T, water_share, cold_share;
};

static struct marks marks_of(const struct results *results, size_t k) {
    const struct model *model = results->batch->model;
    const struct member *member = result_member(results, k);
    const vec *x = member->y + model->count;
    struct marks marks = {member->density, zero(), zero(), zero()};
    for (size_t i = 0; i < model->count; i++) {
        marks.Li_T = madd(x[i], splat(model->label_Vc[i] * model->Tc[i]), marks.Li_T);
    }
    marks.Li_T *= recip(average(x, model->label_Vc, model->count));
    for (size_t i = 0; results->batch->request->options.max_phases > 2 && i < model->count; i++) {
        marks.cold_share +=
            choose(below(results->cell->at.T, WARMEST_LIQUID * model->Tc[i]), x[i], zero());
    }
    if (model->traits.has_brine) {
        marks.water_share = member->aqueous;
    } else if (model->water != NO_COMPONENT) {
        marks.water_share = water_share(model, &results->states.of[k].phase->mixture);
    }
    return marks;
}

INLINE void label_lanes(struct results *results, const struct marks *marks, unsigned lanes,
                        size_t count) {
    for (; lanes; lanes &= lanes - 1) {
        size_t lane = first_lane(lanes);
        struct phase_marks phases[FUGAX_MAX_PHASES];
        enum label labels[FUGAX_MAX_PHASES];
        for (size_t k = 0; k < count; k++) {
            phases[k] = (struct phase_marks){marks[k].density[lane], marks[k].Li_T[lane],
                                             marks[k].water_share[lane], marks[k].cold_share[lane]};
        }
        name_phases(results->batch->model, results->batch->request->options.max_phases,
                    results->cell->at.T[lane], phases, count, labels);
        for (size_t k = 0; k < count; k++) {
            results->labelled[labels[k]][k] |= 1U << lane;
        }
    }
}

__attribute__((flatten)) void label_phases(struct results *results) {
    const struct cell *cell = results->cell;
    struct marks marks[FUGAX_MAX_PHASES];
    for (size_t k = 0; k < results->phase_count; k++) {
        marks[k] = marks_of(results, k);
        for (enum label label = 0; label < LABEL_NONE; label++) {
            results->labelled[label][k] = 0;
        }
    }
    /* With a constant count, the rule's loops and most of its branches fold. */
    unsigned answered = answered_lanes(cell);
    label_lanes(results, marks, answered & lanes_with(cell, 1), 1);
    label_lanes(results, marks, answered & lanes_with(cell, 2), 2);
    for (size_t count = 3; count <= results->phase_count; count++) {
        label_lanes(results, marks, answered & lanes_with(cell, count), count);
    }
}
