/* Matching names, without the locale's idea of letter case. */
#include "definition.h"
#include "io/spelling.h"

#include <stdio.h>
#include <string.h>

bool fgx_same_ignoring_case(const char *a, const char *b) {
    for (; *a && fgx_lower(*a) == fgx_lower(*b); a++) {
        b++;
    }
    return !*a && !*b;
}

/* "n-C4" is nC4 and "carbon_dioxide" is carbon dioxide, but the lump "nC1-4" is not nC14. */
static const char *skip_separator(const char *at) {
    bool separator = *at == '-' || *at == '_' || *at == ' ';
    return separator && fgx_lower(at[1]) >= 'a' && fgx_lower(at[1]) <= 'z' ? at + 1 : at;
}

static bool same_spelling(const char *a, const char *b) {
    while (*a && fgx_lower(*a) == fgx_lower(*b)) {
        a = skip_separator(a + 1);
        b = skip_separator(b + 1);
    }
    return !*a && !*b;
}

bool fgx_species_has_name(const struct species *species, const char *name) {
    for (size_t k = 0; k < SPECIES_NAMES && species->names[k]; k++) {
        if (same_spelling(species->names[k], name)) {
            return true;
        }
    }
    return false;
}

const struct species *fgx_find_species(const char *name) {
    const struct species *found = NULL;
    for (size_t row = 0; row < fgx_species_count; row++) {
        if (fgx_species_has_name(&fgx_species[row], name)) {
            if (found) {
                return NULL;
            }
            found = &fgx_species[row];
        }
    }
    return found;
}

bool fgx_is_species(const struct component *component, const char *id) {
    return component->species && !strcmp(component->species->names[0], id);
}

void fgx_list_name(struct name_list *list, const char *name) {
    size_t used = strlen(list->text);
    (void)snprintf(list->text + used, sizeof list->text - used, "%s%s", used ? ", " : "", name);
}

fugax_code fgx_choose(const char *what, const char *name, const char *const *names, size_t count,
                      size_t *index, fugax_error *error) {
    struct name_list known = {""};
    for (size_t k = 0; k < count; k++) {
        if (!*names[k]) {
            continue;
        }
        if (fgx_same_ignoring_case(name, names[k])) {
            *index = k;
            return FUGAX_OK;
        }
        fgx_list_name(&known, names[k]);
    }
    return fgx_fail(error, FUGAX_ERROR_FLUID, "unknown %s \"%s\": choose from %s", what, name,
                    known.text);
}
