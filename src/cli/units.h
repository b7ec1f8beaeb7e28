/* The units that states may be given in, and results shown in. */
#ifndef FUGAX_CLI_UNITS_H
#define FUGAX_CLI_UNITS_H

#include "quantities.h"

/* What an extensive quantity is given for. */
enum basis { TOTAL, PER_MOLE, PER_MASS };

struct unit {
    enum quantity quantity;
    const char *spellings; /* "usual|other|..." */
    double scale;
    double divisor; /* apart from the scale, so that 25 cm3 is the double nearest to 2.5e-05 */
    double offset;
    enum basis basis;
};

/* Such as Pa, J/K or mol/kg. */
const struct unit *si_unit(enum quantity quantity);

/* Takes any letter case, and a name in brackets. NULL if the unit is not known. */
const struct unit *find_unit(enum quantity quantity, const char *name);

/* The same, of whichever quantity has it. */
const struct unit *find_any_unit(const char *name);

/* psia, °F or °R. */
bool is_field_unit(const struct unit *unit);

/* Whether it is a unit like psig or barg. */
bool is_gauge(const char *name);

/* Says that `name` is no unit of the quantity, and lists those that are. Free the result. */
char *unknown_unit_message(enum quantity quantity, const char *name);

/* Salt becomes molality. A value per mole or mass stays so, in SI units. */
double to_si(const struct unit *unit, double value);

/* The reverse, for a value that is to be divided by `size`. */
double from_si(const struct unit *unit, double value, double size);

/* The mol or kg of the amounts `n`, or 1 for TOTAL. */
double size_of(const fugax_fluid *fluid, const double *n, enum basis basis);

/* The mol of NaCl in a brine with `water` mol of water. */
double salt_amount(double molality, double water);

#endif
