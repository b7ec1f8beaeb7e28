/* Amounts under the names that other programs give them: "zC1", "x_C1" or "ZMF1". Such columns may
 * also be measurements beside the amounts, so they count only where nothing else gives any. */
#include "cli/report.h"
#include "states.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { NAME_SIZE = 256 };

static const struct family {
    const char *prefix;
    const char *suffix;
    bool is_numbered; /* "ZMF1" is the first component */
    bool is_overall;  /* else it may be the composition of one phase */
} families[] = {{"z", "", true, true},
                {"n", "", true, true},
                {"zi", "", true, true},
                {"zmf", "", true, true},
                {"feed", "", false, true},
                {"moles", "", false, true},
                {"mole fraction", "", false, true},
                {"mole_fraction", "", false, true},
                {"", "z", false, true},
                {"", "feed", false, true},
                {"x", "", false, false},
                {"y", "", false, false},
                {"xmf", "", true, false},
                {"ymf", "", true, false}};

/* The component that `text` names or numbers, which may be past the last; or -1. */
static int find_inner(const fugax_fluid *fluid, const struct family *family, char *text,
                      bool *is_numbered) {
    text += *text && strchr("_ .-", *text);
    size_t length = strlen(text);
    if (length > 2 && strchr("[(", *text) && strchr("])", text[length - 1])) {
        text[length - 1] = '\0';
        text++;
    }
    int component = fugax_fluid_find(fluid, text);
    if (component < 0 && family->is_numbered && *text && strlen(text) <= 3 &&
        !text[strspn(text, "0123456789")]) {
        *is_numbered = true;
        return (int)strtol(text, NULL, 10) - 1;
    }
    return component;
}

/* As find_inner, for a whole header. Sets *unit to what follows the name. */
static int find_member(const fugax_fluid *fluid, const struct family *family, const char *header,
                       const char **unit, bool *is_numbered) {
    size_t start = strlen(family->prefix);
    size_t ending = strlen(family->suffix);
    size_t length = strlen(header);
    if (length >= NAME_SIZE || strncasecmp(header, family->prefix, start) != 0) {
        return -1;
    }
    for (size_t end = length; end > start + ending; end--) {
        *unit = header + end + (header[end] == ' ' || header[end] == '_');
        bool is_bracket = **unit == '[' || **unit == '(';
        if (end < length && !is_bracket && (*unit == header + end || !find_unit(AMOUNT, *unit))) {
            continue;
        }
        if (ending && (strncasecmp(header + end - ending, family->suffix, ending) != 0 ||
                       !strchr("_ ", header[end - ending - 1]))) {
            continue;
        }
        char inner[NAME_SIZE];
        (void)snprintf(inner, sizeof inner, "%.*s", (int)(end - start - ending - (ending > 0)),
                       header + start);
        int component = find_inner(fluid, family, trim(inner), is_numbered);
        if (component >= 0) {
            return component;
        }
    }
    return -1;
}

bool is_amount_alias(const fugax_fluid *fluid, const char *header) {
    const char *unit = NULL;
    bool is_numbered = false;
    for (size_t k = 0; k < COUNT(families); k++) {
        if (find_member(fluid, &families[k], header, &unit, &is_numbered) >= 0) {
            return true;
        }
    }
    return false;
}

struct census {
    size_t members;
    bool is_complete; /* one for each component, and no more */
    bool is_numbered;
    const char *example;
};

static struct census count_members(struct states *states, const struct family *family,
                                   bool adopts) {
    size_t components = fugax_fluid_components(states->fluid);
    bool seen[FUGAX_MAX_COMPONENTS] = {false};
    struct census census = {.is_complete = true};
    for (size_t k = 0; k < states->column_count; k++) {
        struct column *column = &states->columns[k];
        const char *unit = "";
        int found =
            column->quantity == NO_QUANTITY
                ? find_member(states->fluid, family, column->name, &unit, &census.is_numbered)
                : -1;
        if (found < 0) {
            continue;
        }
        census.example = census.members++ ? census.example : column->name;
        census.is_complete &= (size_t)found < components && !seen[found];
        seen[(size_t)found < components ? found : 0] = true;
        if (adopts) {
            *column = (struct column){column->name, AMOUNT, (size_t)found, NULL, unit};
        }
    }
    census.is_complete &= census.members == components;
    return census;
}

/* A pure fluid's "n" may also count rows, unless it has a unit or a given variable depends on it.
 */
static void adopt_single_amount(struct states *states) {
    bool is_needed = states->given & ~(set_of(PRESSURE) | set_of(TEMPERATURE));
    for (size_t k = 0; k < states->column_count; k++) {
        struct column *column = &states->columns[k];
        char name[NAME_SIZE];
        const char *unit = column->name + strcspn(column->name, "[(");
        (void)snprintf(name, sizeof name, "%.*s", (int)(unit - column->name), column->name);
        if (column->quantity == NO_QUANTITY && is_one_of(trim(name), "n|moles|amount") &&
            (is_needed || find_unit(AMOUNT, unit))) {
            *column = (struct column){column->name, AMOUNT, 0, NULL, unit};
        }
    }
}

void adopt_aliases(struct states *states) {
    if (states->options->amounts || has_column(states, AMOUNT)) {
        return;
    }
    if (fugax_fluid_components(states->fluid) == 1) {
        adopt_single_amount(states);
        return;
    }
    const struct family *chosen = NULL;
    struct census partial = {0};
    size_t rivals = 0;
    for (const struct family *family = families; family < families + COUNT(families); family++) {
        if (!family->is_overall && (chosen ? chosen->is_overall : partial.members > 1) &&
            family[-1].is_overall) {
            break;
        }
        struct census census = count_members(states, family, false);
        rivals += census.is_complete;
        chosen = census.is_complete && !chosen ? family : chosen;
        partial = census.members > partial.members ? census : partial;
    }
    if (rivals == 1) {
        struct census census = count_members(states, chosen, true);
        if (census.is_numbered && strlen(chosen->prefix) == 1) {
            warn("%s: \"%s\" and its like are read as amounts, in the fluid's order", states->path,
                 census.example);
        }
    } else if (partial.members > 1) {
        states->has_warned_of_feed = true;
        warn("%s: \"%s\" and its like are not read as amounts, since %s; name a column for each "
             "component, such as \"%s\", or every state takes the fluid's feed",
             states->path, partial.example,
             rivals ? "there are several compositions" : "they do not match the components",
             fugax_fluid_name(states->fluid, 0));
    }
}
