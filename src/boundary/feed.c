#include "boundary/feed.h"

#include <math.h>

#include "error.h"

fugax_code fgx_require_one_equation(const struct model *model, const char *what,
                                    fugax_error *error) {
    if (model->traits.has_brine)
        return fgx_fail(error, FUGAX_ERROR_UNSUPPORTED,
                        "Soreide-Whitson (SW) with water has no %s, since its brine and its other "
                        "phases follow different equations: use the flash",
                        what);
    return FUGAX_OK;
}

fugax_code fgx_require_boiling(const struct model *model, const char *what, fugax_error *error) {
    if (!model->traits.boils)
        return fgx_fail(error, FUGAX_ERROR_UNSUPPORTED,
                        "Bowers-Helgeson (BH) has no %s, since it does not describe a vapour or a "
                        "liquid at low pressure: use the flash, the critical point or the spinodal",
                        what);
    return FUGAX_OK;
}

double fgx_to_fractions(size_t components, double negative_tolerance, double *n) {
    double total = 0;
    for (size_t i = 0; i < components; i++)
        total += n[i] < 0 ? 0 : n[i];
    if (!isfinite(total) || total <= 0)
        return NAN;
    for (size_t i = 0; i < components; i++) {
        if (n[i] < -negative_tolerance * total)
            return NAN;
        n[i] = n[i] > 0 ? n[i] / total : 0;
    }
    return total;
}
