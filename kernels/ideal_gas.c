#include "ideal_gas.h"

void ideal_gas_weights(const struct model *model, vec T, vec *cp, vec *h, vec *s) {
    vec power = splat(1);
    double reference_power = 1;
    s[0] = logarithm(T * (1 / REFERENCE_T));
    for (size_t k = 0; k < model->cp_terms; k++) {
        cp[k] = power;
        if (k > 0) {
            s[k] = h[k - 1];
        }
        power *= T;
        reference_power *= REFERENCE_T;
        h[k] = (power - reference_power) * (1 / (double)(k + 1));
    }
}
