/* Checks that the columns and the options together define each state, and define it once. */
#include "cli/report.h"
#include "states.h"

static const struct column *find_column(const struct states *states, enum quantity quantity,
                                        size_t component) {
    for (size_t k = 0; k < states->column_count; k++) {
        const struct column *column = &states->columns[k];
        if (column->quantity == quantity &&
            (quantity != AMOUNT || column->component == component)) {
            return column;
        }
    }
    return NULL;
}

static void pass_through(struct states *states, enum quantity quantity) {
    for (size_t k = 0; k < states->column_count; k++) {
        if (states->columns[k].quantity == quantity) {
            states->columns[k].quantity = NO_QUANTITY;
        }
    }
}

/* A column that may have been meant for `name`, or NULL. */
static const struct column *near_miss(const struct states *states, const char *name) {
    for (size_t k = 0; k < states->column_count; k++) {
        const struct column *column = &states->columns[k];
        if (column->quantity == NO_QUANTITY && resembles(column->name, name)) {
            return column;
        }
    }
    return NULL;
}

static bool is_offered(const struct states *states, enum quantity quantity) {
    return states->options->state[quantity].count || find_column(states, quantity, 0);
}

static bool require(struct states *states, enum quantity quantity, const char *alternative) {
    const char *symbol = quantity_symbol(quantity);
    if (is_offered(states, quantity)) {
        states->has[quantity] = true;
        return true;
    }
    if (!states->path) {
        return fail(EXIT_USAGE, "no states: give a file, or --%s%s%s", symbol,
                    *alternative ? " or --" : "", alternative);
    }
    return fail(EXIT_FILE, "no column %s%s%s; name one so, or give --%s for all rows", symbol,
                *alternative ? " or " : "", alternative, symbol);
}

static bool require_one_of(struct states *states, enum quantity first, enum quantity second) {
    const struct range *ranges = states->options->state;
    const char *symbols[] = {quantity_symbol(first), quantity_symbol(second)};
    if (states->given == first || states->given == second) {
        return require(states, states->given, "");
    }
    if (states->options->given != NO_QUANTITY) {
        return fail(EXIT_USAGE, "--given must be %s or %s", symbols[0], symbols[1]);
    }
    if (ranges[first].count && ranges[second].count) {
        return fail(EXIT_USAGE, "give --%s or --%s, not both", symbols[0], symbols[1]);
    }
    if (ranges[first].count || ranges[second].count) {
        return require(states, ranges[first].count ? first : second, "");
    }
    if (is_offered(states, first) && is_offered(states, second)) {
        return fail(EXIT_FILE, "there are both %s and %s; choose with --given %s or --given %s",
                    symbols[0], symbols[1], symbols[0], symbols[1]);
    }
    return require(states, is_offered(states, second) ? second : first, symbols[1]);
}

static bool choose_variables(struct states *states) {
    switch (states->options->command) {
    case EVAL:
        return require_one_of(states, PRESSURE, VOLUME) && require(states, TEMPERATURE, "");
    case SATURATION:
        return require_one_of(states, TEMPERATURE, PRESSURE);
    case CRITICAL:
        return true;
    default:
        return require(states, PRESSURE, "") && require(states, TEMPERATURE, "");
    }
}

static bool check_option_clashes(const struct states *states) {
    const struct options *options = states->options;
    for (enum quantity k = 0; k < NO_QUANTITY; k++) {
        const char *symbol = quantity_symbol(k);
        const struct range *range = k < AMOUNT ? &options->state[k] : &options->salt;
        bool has_option = k == AMOUNT ? options->amounts != NULL : range->count > 0;
        if (has_option && states->in_file[k]) {
            return fail(EXIT_USAGE, "the file gives %s, so --%s cannot", symbol, symbol);
        }
        if (has_option && k < AMOUNT && !states->has[k]) {
            return fail(EXIT_USAGE, "--%s contradicts --given", symbol);
        }
        if (k < AMOUNT && range->count > 1 && states->path) {
            return fail(EXIT_USAGE, "beside a file, --%s takes one value, not a range", symbol);
        }
    }
    return true;
}

static bool check_repeats(struct states *states) {
    for (size_t k = 0; k < states->column_count; k++) {
        const struct column *column = &states->columns[k];
        if (column->quantity == NO_QUANTITY) {
            continue;
        }
        const struct column *first = find_column(states, column->quantity, column->component);
        if (first != column) {
            return fail(EXIT_FILE, "\"%s\" and \"%s\" name the same thing; remove or rename one",
                        first->name, column->name);
        }
        states->in_file[column->quantity] = true;
    }
    return true;
}

static bool check_salt_source(const struct states *states, int *salt) {
    const struct column *column = find_column(states, SALT, 0);
    if (!column && !states->options->salt.count) {
        return true;
    }
    if (!check_salt(states->fluid, column != NULL)) {
        return false;
    }
    *salt = fugax_fluid_find(states->fluid, "NaCl");
    if (column && !column->unit) {
        return fail(EXIT_FILE, "\"%s\" needs a unit: [wt%%] or [mol/kg]", column->name);
    }
    return !find_column(states, AMOUNT, (size_t)*salt) ||
           fail(EXIT_FILE, "salt is given both as an amount of NaCl and as a concentration");
}

/* A unit on some amounts only may have been meant for all. */
static bool check_amount_units(const struct states *states) {
    const struct column *bare = NULL;
    const struct column *scaled = NULL;
    for (size_t k = 0; k < states->column_count; k++) {
        const struct column *column = &states->columns[k];
        if (column->quantity == AMOUNT && !column->unit) {
            bare = column;
        } else if (column->quantity == AMOUNT && column->unit != si_unit(AMOUNT)) {
            scaled = column;
        }
    }
    return !bare || !scaled ||
           fail(EXIT_FILE, "\"%s\" has a unit and \"%s\" has none; give each amount its unit",
                scaled->name, bare->name);
}

static bool check_components(const struct states *states, int salt) {
    for (size_t k = 0; k < fugax_fluid_components(states->fluid); k++) {
        const char *name = fugax_fluid_name(states->fluid, k);
        if ((int)k == salt || find_column(states, AMOUNT, k)) {
            continue;
        }
        const struct column *meant = near_miss(states, name);
        if (meant) {
            return fail(EXIT_FILE,
                        "no column for the component \"%s\"; is column %td, \"%s\", misspelt?",
                        name, meant - states->columns + 1, meant->name);
        }
        return fail(EXIT_FILE,
                    "no column for the component \"%s\"; add one, of zeros if it is absent", name);
    }
    return check_amount_units(states);
}

/* A composition under other names must not give way to the feed, or lose a part, without a word. */
static bool check_other_columns(const struct states *states) {
    size_t components = fugax_fluid_components(states->fluid);
    bool takes_feed = !states->in_file[AMOUNT] && !states->options->amounts;
    size_t others = 0;
    for (size_t k = 0; k < states->column_count; k++) {
        const struct column *column = &states->columns[k];
        others += column->quantity == NO_QUANTITY && *column->name;
        if (column->quantity != NO_QUANTITY || !is_known_substance(column->name)) {
            continue;
        }
        if (takes_feed) {
            return fail(EXIT_FILE, "\"%s\" is not a component of the fluid", column->name);
        }
        warn("%s: \"%s\" is not a component of the fluid, and is only passed through", states->path,
             column->name);
    }
    bool may_be_amounts = others >= components;
    for (size_t k = 0; k < components; k++) {
        may_be_amounts |= near_miss(states, fugax_fluid_name(states->fluid, k)) != NULL;
    }
    if (takes_feed && may_be_amounts && components > 1 &&
        fugax_fluid_values(states->fluid, "feed")) {
        warn("%s: no column names a component, such as \"%s\", so every state takes the fluid's "
             "feed",
             states->path, fugax_fluid_name(states->fluid, 0));
    }
    return true;
}

bool choose_inputs(struct states *states) {
    if (!choose_variables(states)) {
        return false;
    }
    for (enum quantity k = 0; k < STATE_VARIABLES; k++) {
        if (!states->has[k]) {
            pass_through(states, k);
        }
    }
    int salt = -1;
    return check_repeats(states) && check_option_clashes(states) &&
           check_salt_source(states, &salt) &&
           (!states->in_file[AMOUNT] || check_components(states, salt)) &&
           check_other_columns(states);
}
