/* A deck's feed: ZI, or else the first row of a table of composition against depth. */
#include "deck.h"

#include <math.h>

/* Mole fractions are written with a few digits; further from 1, a value is wrong or lost. */
#define SUM_TOLERANCE 1e-3

/* Returns whether any amount is given. */
static bool take_feed(fugax_fluid *fluid, const char *keyword, double *values, size_t count) {
    double total = 0;
    for (size_t i = 0; values && i < fluid->count; i++) {
        values[i] = i >= count || isnan(values[i]) ? 0 : values[i];
        total += fabs(values[i]);
    }
    if (total > 0 && fabs(total - 1) > SUM_TOLERANCE) {
        fgx_warn(fluid, "%s sums to %.6g, not to 1", keyword, total);
    }
    fluid->feed = total > 0 ? values : NULL;
    return total > 0;
}

/* A row has a depth, the mole fractions and `after` more values. */
static bool take_first_row(fugax_fluid *fluid, const struct record *table, size_t after) {
    size_t width = 1 + fluid->count + after;
    if (!table->keyword) {
        return false;
    }
    bool sound = table->count && table->count % width == 0;
    for (size_t i = 1; sound && i <= fluid->count; i++) {
        sound = table->values[i] >= 0;
    }
    if (!sound || !take_feed(fluid, table->keyword, table->values + 1, fluid->count)) {
        fgx_warn(fluid,
                 "%s gives no feed: its rows must have %zu numbers, with the mole fractions "
                 "after the depth",
                 table->keyword, width);
        return false;
    }
    fgx_warn(fluid,
             "there is no ZI, so the feed is the composition at the first depth of %s, %.10g",
             table->keyword, table->values[0]);
    return true;
}

void fgx_convert_feed(const struct deck *deck) {
    const struct record *zi = &deck->lists[LIST_ZI];
    const size_t phase_and_saturation_pressure = 2;
    if (!take_feed(deck->fluid, "ZI", zi->values, zi->count) &&
        !take_first_row(deck->fluid, &deck->lists[LIST_ZMFVD], 0)) {
        take_first_row(deck->fluid, &deck->lists[LIST_COMPVD], phase_and_saturation_pressure);
    }
}
