/* The amounts of states that give none. */
#include "cli/report.h"
#include "states.h"

#include "io/number.h"

#include <string.h>

static bool parse_amount(const char *text, double *amount) {
    return (fgx_parse_number(text, strlen(text), '.', amount) && *amount >= 0) ||
           fail(EXIT_USAGE, "--n: \"%s\" is not an amount", text);
}

static bool parse_named_amount(char *item, const fugax_fluid *fluid, double *n, bool *seen) {
    char *equals = strrchr(item, '=');
    if (!equals) {
        return fail(EXIT_USAGE, "--n: \"%s\" is not NAME=AMOUNT", item);
    }
    *equals = '\0';
    const char *name = trim(item);
    int component = fugax_fluid_find(fluid, name);
    if (component < 0) {
        return fail(EXIT_USAGE, "--n: the fluid has no component \"%s\"", name);
    }
    if (seen[component]) {
        return fail(EXIT_USAGE, "--n: \"%s\" is given twice", name);
    }
    seen[component] = true;
    return parse_amount(trim(equals + 1), &n[component]);
}

static bool parse_amounts(const char *list, const fugax_fluid *fluid, double *n) {
    size_t components = fugax_fluid_components(fluid);
    bool named = strchr(list, '=');
    bool seen[FUGAX_MAX_COMPONENTS] = {false};
    struct names items = {0};
    names_add_list(&items, list);
    memset(n, 0, components * sizeof *n);
    bool ok = named || items.count == components ||
              fail(EXIT_USAGE, "--n: %zu amounts for %zu components", items.count, components);
    for (size_t k = 0; ok && k < items.count; k++) {
        ok = named ? parse_named_amount(items.items[k], fluid, n, seen)
                   : parse_amount(items.items[k], &n[k]);
    }
    names_free(&items);
    return ok;
}

bool check_salt(const fugax_fluid *fluid, bool from_file) {
    const char *eos = fugax_fluid_eos(fluid);
    enum exit_code code = from_file ? EXIT_FILE : EXIT_USAGE;
    if (!strcmp(eos, "SW")) {
        return fail(code, "Soreide-Whitson has one salinity, the fluid file's key \"salinity\"");
    }
    if (strcmp(eos, "BH") != 0 || fugax_fluid_find(fluid, "H2O") < 0 ||
        fugax_fluid_find(fluid, "NaCl") < 0) {
        return fail(code, "salt needs a Bowers-Helgeson fluid with H2O and NaCl");
    }
    return true;
}

bool find_feed(const struct options *options, const fugax_fluid *fluid, double *n) {
    const double *feed = fugax_fluid_values(fluid, "feed");
    size_t components = fugax_fluid_components(fluid);
    if (options->amounts) {
        if (!parse_amounts(options->amounts, fluid, n)) {
            return false;
        }
    } else if (feed) {
        memcpy(n, feed, components * sizeof *n);
    } else if (components == 1) {
        n[0] = 1;
    } else {
        return fail(EXIT_USAGE, "no amounts: give --n, a column per component, or a \"feed\" in %s",
                    options->fluid_path);
    }
    if (options->salt.count) {
        if (!check_salt(fluid, false)) {
            return false;
        }
        n[fugax_fluid_find(fluid, "NaCl")] =
            salt_amount(options->salt.first, n[fugax_fluid_find(fluid, "H2O")]);
    }
    return true;
}
