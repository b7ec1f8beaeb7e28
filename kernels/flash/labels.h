/* Which phase is called liquid, vapor or aqueous. */
#ifndef FUGAX_KERNELS_FLASH_LABELS_H
#define FUGAX_KERNELS_FLASH_LABELS_H

#include "probe.h"

/* The lanes where x and y carry each label. */
struct labels {
    mask of[2][LABEL_NONE];
};

/* Li (1971): sum(x Vc Tc)/sum(x Vc) */
INLINE vec pseudocritical_T(const struct model *model, const vec *x) {
    vec sum = zero();
    for (size_t i = 0; i < model->count; i++) {
        sum = madd(x[i], splat(model->label_Vc[i] * model->Tc[i]), sum);
    }
    return sum * recip(average(x, model->label_Vc, model->count));
}

/* A lone phase is vapor above Li's temperature. Beside brine, so is a gas-like phase below it.
 *
 * Of two phases, a gas-like one is the vapor if it is the looser. Of two dense ones, it is the one
 * of lower Li temperature. Neither mass density nor molar volume would do: both cross over inside
 * the two-phase region, as between CO2 and oil. */
static inline struct labels label_phases(const struct model *model, const struct cell *cell,
                                         vec *const x[2]) {
    const struct nature *natures = cell->split.natures;
    mask divided = mask_of(cell->divided);
    vec Li[2] = {pseudocritical_T(model, x[0]), pseudocritical_T(model, x[1])};
    mask aqueous[2] = {above(natures[0].aqueous, 0), both(divided, above(natures[1].aqueous, 0))};
    mask paired = unless(divided, either(aqueous[0], aqueous[1]));
    mask any_gas = below(lesser(natures[0].packing, natures[1].packing), DENSE);
    mask y_lighter = either(both(any_gas, less(natures[1].packing, natures[0].packing)),
                            unless(less(Li[1], Li[0]), any_gas));
    struct labels labels;
    for (size_t side = 0; side < 2; side++) {
        /* The margin keeps a pure component at its own Tc from flipping on round-off. */
        mask alone = either(less(Li[side] * (1 + 1e-12), cell->T),
                            both(divided, below(natures[side].packing, DENSE)));
        mask vapor =
            either(both(paired, side ? y_lighter : negate(y_lighter)), unless(alone, paired));
        mask other = unless(side ? divided : mask_of(ALL_LANES), aqueous[side]);
        labels.of[side][LABEL_AQUEOUS] = aqueous[side];
        labels.of[side][LABEL_VAPOR] = both(other, vapor);
        labels.of[side][LABEL_LIQUID] = unless(other, vapor);
    }
    return labels;
}

#endif
