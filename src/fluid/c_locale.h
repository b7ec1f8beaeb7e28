/* The "C" locale for the calling thread alone, so that Jansson and printf use a decimal point. */
#ifndef FUGAX_FLUID_C_LOCALE_H
#define FUGAX_FLUID_C_LOCALE_H

#include <locale.h>

/* Returns the locale to go back to, or 0 if there is no memory. */
static inline locale_t fgx_enter_c_locale(void) {
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    return plain ? uselocale(plain) : plain;
}

static inline void fgx_leave_c_locale(locale_t previous) {
    freelocale(uselocale(previous));
}

#endif
