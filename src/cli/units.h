/* The units that states may be given in. */
#ifndef FUGAX_CLI_UNITS_H
#define FUGAX_CLI_UNITS_H

#include <stdbool.h>

enum quantity { PRESSURE, VOLUME, TEMPERATURE, AMOUNT, SALT, NO_QUANTITY };

#define STATE_VARIABLES AMOUNT /* the quantities before AMOUNT: P, V and T */

struct unit {
    enum quantity quantity;
    const char *spellings; /* "usual|other|..." */
    double scale;
    double divisor; /* apart from the scale, so that 25 cm3 is the double nearest to 2.5e-05 */
    double offset;
};

/* "P", "V", "T", "n" or "salt". */
const char *quantity_symbol(enum quantity quantity);

/* Pa, m3, K, mol or mol/kg. */
const struct unit *si_unit(enum quantity quantity);

/* Takes any letter case, and a name in brackets. NULL if the unit is not known. */
const struct unit *find_unit(enum quantity quantity, const char *name);

/* Says that `name` is no unit of the quantity, and lists those that are. Free the result. */
char *unknown_unit_message(enum quantity quantity, const char *name);

/* Salt becomes molality. */
double to_si(const struct unit *unit, double value);

/* The mol of NaCl in a brine with `water` mol of water. */
double salt_amount(double molality, double water);

#endif
