#include "units.h"

#include "text.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static const double water_molar_mass = 18.01528e-3;
static const double salt_molar_mass = 58.44277e-3;

/* SI = (value + offset) * scale / divisor. The first unit of each quantity is SI. */
static const struct unit units[] = {
    {PRESSURE, "Pa|pascal|pascals|N/m2|N/m²", 1, 1, 0, TOTAL},
    {PRESSURE, "kPa", 1e3, 1, 0, TOTAL},
    {PRESSURE, "MPa", 1e6, 1, 0, TOTAL},
    {PRESSURE, "GPa", 1e9, 1, 0, TOTAL},
    {PRESSURE, "bar|bara|barsa|bars|bar(a)", 1e5, 1, 0, TOTAL},
    {PRESSURE, "kbar|kb", 1e8, 1, 0, TOTAL},
    {PRESSURE, "atm|atma", 101325, 1, 0, TOTAL},
    {PRESSURE, "psia|psi|psi(a)", 6894.757293168361, 1, 0, TOTAL},
    {VOLUME, "m3|m³|m^3", 1, 1, 0, TOTAL},
    {VOLUME, "L|dm3|dm³|litre|liter", 1, 1e3, 0, TOTAL},
    {VOLUME, "cm3|cm³|cm^3|cc|mL", 1, 1e6, 0, TOTAL},
    {VOLUME, "ft3|ft³|ft^3", 0.028316846592, 1, 0, TOTAL},
    {VOLUME, "m3/mol|m³/mol", 1, 1, 0, PER_MOLE},
    {VOLUME, "L/mol|m3/kmol|m³/kmol|dm3/mol", 1, 1e3, 0, PER_MOLE},
    {VOLUME, "cm3/mol|cm³/mol|cc/mol", 1, 1e6, 0, PER_MOLE},
    {VOLUME, "m3/kg|m³/kg", 1, 1, 0, PER_MASS},
    {TEMPERATURE, "K|kelvin|degK", 1, 1, 0, TOTAL},
    {TEMPERATURE, "°C|C|degC|celsius|℃|oC", 1, 1, 273.15, TOTAL},
    {TEMPERATURE, "°F|F|degF|fahrenheit|℉|oF", 5, 9, 459.67, TOTAL},
    {TEMPERATURE, "°R|R|degR|rankine|oR", 5, 9, 0, TOTAL},
    {ENTHALPY, "J|joule|joules", 1, 1, 0, TOTAL},
    {ENTHALPY, "kJ", 1e3, 1, 0, TOTAL},
    {ENTHALPY, "MJ", 1e6, 1, 0, TOTAL},
    {ENTHALPY, "Btu", 1055.05585262, 1, 0, TOTAL},
    {ENTHALPY, "J/mol|kJ/kmol", 1, 1, 0, PER_MOLE},
    {ENTHALPY, "kJ/mol", 1e3, 1, 0, PER_MOLE},
    {ENTHALPY, "Btu/lbmol", 2.326, 1, 0, PER_MOLE},
    {ENTHALPY, "J/kg", 1, 1, 0, PER_MASS},
    {ENTHALPY, "kJ/kg|J/g", 1e3, 1, 0, PER_MASS},
    {ENTHALPY, "Btu/lb|Btu/lbm", 2326, 1, 0, PER_MASS},
    {ENTROPY, "J/K", 1, 1, 0, TOTAL},
    {ENTROPY, "kJ/K", 1e3, 1, 0, TOTAL},
    {ENTROPY, "Btu/R|Btu/°R", 1055.05585262 * 9, 5, 0, TOTAL},
    {ENTROPY, "J/mol/K|J/(molK)|J/molK|J/(mol*K)|J/(mol·K)|J/K/mol|kJ/kmol/K|kJ/(kmolK)", 1, 1, 0,
     PER_MOLE},
    {ENTROPY, "J/kg/K|J/(kgK)|J/kgK|J/(kg*K)|J/(kg·K)", 1, 1, 0, PER_MASS},
    {ENTROPY, "kJ/kg/K|kJ/(kgK)|kJ/kgK|kJ/(kg*K)|kJ/(kg·K)", 1e3, 1, 0, PER_MASS},
    {AMOUNT, "mol|mole|moles|mol/mol|molefraction|molfraction|molfrac|fraction|frac|1", 1, 1, 0,
     TOTAL},
    {AMOUNT, "mmol", 1, 1e3, 0, TOTAL},
    {AMOUNT, "kmol", 1e3, 1, 0, TOTAL},
    {AMOUNT, "lbmol|lb-mol", 453.59237, 1, 0, TOTAL},
    {AMOUNT, "mol%|mole%|%mol|mol-%", 1, 100, 0, TOTAL},
    {SALT, "mol/kg|molal|molality|m|mol/kgw|mol/kgH2O", 1, 1, 0, TOTAL},
    {SALT, "wt%|mass%|wt.%|weight%|%wt|%w/w|wt%NaCl", 1, 100, 0, TOTAL},
    {SALT, "ppm|ppmw|mg/kg", 1, 1e6, 0, TOTAL},
    {DENSITY, "kg/m3|kg/m³", 1, 1, 0, TOTAL},
    {DENSITY, "g/cm3|g/cm³|g/cc|g/mL|kg/L", 1e3, 1, 0, TOTAL},
    {DENSITY, "lb/ft3|lb/ft³|lbm/ft3", 0.45359237, 0.028316846592, 0, TOTAL},
    {VISCOSITY, "Pa.s|Pas|Pa*s|Pa·s", 1, 1, 0, TOTAL},
    {VISCOSITY, "cP", 1, 1e3, 0, TOTAL},
    {VISCOSITY, "mPa.s|mPas|mPa*s|mPa·s", 1, 1e3, 0, TOTAL},
};

/* U shares the units of H. */
static enum quantity measured_as(enum quantity quantity) {
    return quantity == ENERGY ? ENTHALPY : quantity;
}

const struct unit *si_unit(enum quantity quantity) {
    const struct unit *unit = units;
    while (unit->quantity != measured_as(quantity)) {
        unit++;
    }
    return unit;
}

/* Each code page has its own degree sign, which may have been decoded as any other character. */
static const char *without_degree_sign(const char *name) {
    const char *letter = name;
    while ((unsigned char)*letter >= 0x80) {
        letter++;
    }
    return strlen(letter) == 1 ? letter : name;
}

enum { UNIT_SIZE = 32 };

/* Leaves out spaces, underscores and the brackets around it. */
static const char *pack(const char *name, char packed[UNIT_SIZE]) {
    size_t length = 0;
    for (; *name && length < UNIT_SIZE - 1; name++) {
        if (*name != ' ' && *name != '_') {
            packed[length++] = *name;
        }
    }
    bool bracketed = length > 2 && strchr("[(", packed[0]) && strchr("])", packed[length - 1]);
    packed[length - bracketed] = '\0';
    return packed + bracketed;
}

bool is_gauge(const char *name) {
    char packed[UNIT_SIZE];
    return is_one_of(pack(name, packed), "psig|barg|kPag|MPag|atmg|psi(g)|bar(g)|kPa(g)|MPa(g)|"
                                         "gauge|psigauge|bargauge|barü");
}

const struct unit *find_unit(enum quantity quantity, const char *name) {
    char packed[UNIT_SIZE];
    const char *bare = pack(name, packed);
    bare = quantity == TEMPERATURE ? without_degree_sign(bare) : bare;
    for (size_t k = 0; k < COUNT(units); k++) {
        if (units[k].quantity == measured_as(quantity) && is_one_of(bare, units[k].spellings)) {
            return &units[k];
        }
    }
    return NULL;
}

const struct unit *find_any_unit(const char *name) {
    const struct unit *unit = NULL;
    for (size_t k = 0; !unit && k < COUNT(units); k++) {
        unit = find_unit(units[k].quantity, name);
    }
    return unit;
}

bool is_field_unit(const struct unit *unit) {
    return unit == find_unit(PRESSURE, "psia") || unit == find_unit(TEMPERATURE, "F") ||
           unit == find_unit(TEMPERATURE, "R");
}

char *unknown_unit_message(enum quantity quantity, const char *name) {
    char start[192];
    if (quantity == PRESSURE && is_gauge(name)) {
        (void)snprintf(start, sizeof start,
                       "\"%.40s\" is a gauge pressure; add the atmosphere's, and give the absolute "
                       "pressure in one of",
                       name);
    } else {
        (void)snprintf(start, sizeof start, "unknown unit \"%.40s\" for %s; use one of", name,
                       quantity == AMOUNT ? "an amount" : quantities[quantity].option);
    }
    struct text message = {0};
    text_add(&message, start);
    for (size_t k = 0; k < COUNT(units); k++) {
        if (units[k].quantity == measured_as(quantity)) {
            text_add(&message, &units[k] == si_unit(quantity) ? " " : ", ");
            text_add_bytes(&message, units[k].spellings, strcspn(units[k].spellings, "|"));
        }
    }
    return message.data;
}

double to_si(const struct unit *unit, double value) {
    double scaled =
        (unit->offset != 0 ? value + unit->offset : value) * unit->scale / unit->divisor;
    if (unit->quantity == SALT && unit != si_unit(SALT)) { /* a mass fraction of the brine */
        return scaled < 1 ? scaled / ((1 - scaled) * salt_molar_mass) : NAN;
    }
    return scaled;
}

/* 313.15 K is to read 40 °C, and not 39.99999999999998. */
double from_si(const struct unit *unit, double value, double size) {
    const double typed_digits = 12;
    double scaled = value / size;
    if (unit->quantity == SALT && unit != si_unit(SALT)) {
        scaled = value * salt_molar_mass / (1 + value * salt_molar_mass);
    }
    double exact = scaled * unit->divisor / unit->scale;
    double power = pow(10, typed_digits - ceil(log10(fabs(exact))));
    exact -= unit->offset;
    double rounded = power >= 1 ? round(exact * power) / power : exact;
    return to_si(unit, rounded) * size == value ? rounded : exact;
}

double size_of(const fugax_fluid *fluid, const double *n, enum basis basis) {
    const double *molar_mass = basis == PER_MASS ? fugax_fluid_values(fluid, "molar_mass") : NULL;
    size_t components = basis == TOTAL ? 0 : fugax_fluid_components(fluid);
    double size = basis == TOTAL;
    for (size_t k = 0; k < components; k++) {
        size += molar_mass ? n[k] * molar_mass[k] : n[k];
    }
    return size;
}

double salt_amount(double molality, double water) {
    return molality >= 0 ? molality * water * water_molar_mass : NAN;
}
