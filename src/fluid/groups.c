/* PPR78 and E-PPR78. With g_ik the share of group k in molecule i,
 * E_ij = -sum over k < l of (g_ik - g_jk)(g_il - g_jl) A_kl (298.15/T)^(B_kl/A_kl - 1). */
#include "interactions.h"

#include <math.h>
#include <stdlib.h>

struct group_entry {
    const struct group_parameters *row; /* NULL if the table lacks the pair of groups */
    bool in_use;
    size_t power;
};

/* The pairs are walked twice: to count while the lists are NULL, and then to fill them. */
struct group_lists {
    struct group_entry entries[2][GROUP_COUNT][GROUP_COUNT]; /* [is E-PPR78][k][l], k < l */
    double exponents[GROUP_COUNT * GROUP_COUNT];
    struct group_pair *pairs;
    struct group_term *terms;
    size_t exponent_count, pair_count, term_count;
    double scale; /* from the table's MPa to this equation's Pa */
};

static void index_table(const struct group_table *table,
                        struct group_entry entries[GROUP_COUNT][GROUP_COUNT]) {
    for (size_t k = 0; k < table->count; k++) {
        const struct group_parameters *row = &table->rows[k];
        entries[row->k][row->l].row = entries[row->l][row->k].row = row;
    }
}

/* Jaubert and Privat (2010): E is inversely proportional to this, from one equation to another. */
static double excess_energy_factor(enum eos eos) {
    const struct eos_constants *e = &fgx_eos[eos];
    return e->omega_b * log((1 + e->delta1) / (1 + e->delta2)) / (e->delta1 - e->delta2);
}

static void add_term(struct group_lists *lists, struct group_entry *entry, double shares) {
    const struct group_parameters *row = entry->row;
    if (row->A == 0) {
        return;
    }
    if (!entry->in_use) {
        entry->in_use = true;
        entry->power = lists->exponent_count++;
        lists->exponents[entry->power] = row->B / row->A - 1;
    }
    if (lists->terms) {
        lists->terms[lists->term_count] =
            (struct group_term){entry->power, -shares * row->A * lists->scale};
    }
    lists->term_count++;
}

static double total_groups(const struct component *component) {
    double total = 0;
    for (size_t k = 0; k < GROUP_COUNT; k++) {
        total += component->groups[k];
    }
    return total;
}

static fugax_code add_terms(struct group_lists *lists, enum kij_model model,
                            const struct component *a, const struct component *b,
                            fugax_error *error) {
    double total_a = total_groups(a);
    double total_b = total_groups(b);
    double difference[GROUP_COUNT];
    for (size_t l = 0; l < GROUP_COUNT; l++) {
        difference[l] = a->groups[l] / total_a - b->groups[l] / total_b;
        for (size_t k = 0; difference[l] != 0 && k < l; k++) {
            struct group_entry *entry = &lists->entries[model == KIJ_EPPR78][k][l];
            if (difference[k] == 0) {
                continue;
            }
            if (!entry->row) {
                return fgx_fail(error, FUGAX_ERROR_MISSING,
                                "kij model %s has no parameters for groups %s and %s, which \"%s\" "
                                "and \"%s\" need: give that pair a value or another model in "
                                "\"pairs\"",
                                fgx_kij_model_names[model], fgx_group_names[k], fgx_group_names[l],
                                a->name, b->name);
            }
            add_term(lists, entry, difference[k] * difference[l]);
        }
    }
    return FUGAX_OK;
}

static fugax_code add_pair(const fugax_fluid *fluid, struct group_lists *lists, size_t i, size_t j,
                           fugax_error *error) {
    enum kij_model model = fgx_rule_in_force(fluid, i, j).model;
    const struct component *a = &fluid->components[j];
    const struct component *b = &fluid->components[i];
    if (!fgx_is_group_model(model)) {
        return FUGAX_OK;
    }
    if (!a->has_groups || !b->has_groups) {
        return fgx_fail(error, FUGAX_ERROR_MISSING,
                        "kij model %s needs \"groups\", which component \"%s\" lacks",
                        fgx_kij_model_names[model], (a->has_groups ? b : a)->name);
    }
    size_t first = lists->term_count;
    fugax_code code = add_terms(lists, model, a, b, error);
    if (lists->pairs) {
        lists->pairs[lists->pair_count] =
            (struct group_pair){i, j, first, lists->term_count - first};
    }
    lists->pair_count++;
    return code;
}

static fugax_code walk_pairs(const fugax_fluid *fluid, struct group_lists *lists,
                             fugax_error *error) {
    fugax_code code = FUGAX_OK;
    lists->pair_count = lists->term_count = 0;
    for (size_t i = 0; i < fluid->count; i++) {
        for (size_t j = 0; !code && j < i; j++) {
            code = add_pair(fluid, lists, i, j, error);
        }
    }
    return code;
}

static fugax_code fill_lists(fugax_fluid *fluid, struct group_lists *lists,
                             struct interactions *pairs, fugax_error *error) {
    pairs->group_pair_count = lists->pair_count;
    pairs->group_exponent_count = lists->exponent_count;
    pairs->group_pairs = lists->pairs =
        fgx_allocate(fluid, lists->pair_count, sizeof *lists->pairs);
    pairs->group_terms = lists->terms =
        fgx_allocate(fluid, lists->term_count, sizeof *lists->terms);
    pairs->group_exponents = fgx_copy_numbers(fluid, lists->exponents, lists->exponent_count);
    return fluid->out_of_memory ? fgx_out_of_memory(error) : walk_pairs(fluid, lists, error);
}

fugax_code fgx_build_group_pairs(fugax_fluid *fluid, struct interactions *pairs,
                                 fugax_error *error) {
    struct group_lists *lists = calloc(1, sizeof *lists);
    if (!lists) {
        return fgx_out_of_memory(error);
    }
    index_table(&fgx_ppr78, lists->entries[0]);
    index_table(&fgx_eppr78, lists->entries[1]);
    lists->scale = 1e6;
    if (fluid->eos == EOS_SRK) {
        lists->scale *= excess_energy_factor(EOS_PR78) / excess_energy_factor(EOS_SRK);
    }
    fugax_code code = walk_pairs(fluid, lists, error);
    code = code ? code : fill_lists(fluid, lists, pairs, error);
    free(lists);
    return code;
}
