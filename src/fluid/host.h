/* Setting aside two things that the host may have changed, for the calling thread alone: its
 * locale, since printf and strtod must use a decimal point, and its floating-point environment,
 * since comparing the NaN of a value that is not given would spring a trap. */
#ifndef FUGAX_FLUID_HOST_H
#define FUGAX_FLUID_HOST_H

#include <fenv.h>
#include <locale.h>
#include <stdbool.h>

struct host_settings {
    locale_t locale;
    fenv_t environment;
};

/* False if there is no memory, and then nothing has changed. */
static inline bool fgx_use_default_settings(struct host_settings *host) {
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!plain) {
        return false;
    }
    host->locale = uselocale(plain);
    fegetenv(&host->environment);
    fesetenv(FE_DFL_ENV);
    return true;
}

static inline void fgx_restore_settings(const struct host_settings *host) {
    fesetenv(&host->environment);
    freelocale(uselocale(host->locale));
}

#endif
