#include "outputs.h"

#include <fugax/boundary.h>

#include <stdio.h>

#include "error.h"
#include "fluid/fluid.h"

#define LENGTH(array) (sizeof(array) / sizeof *(array))

struct derivative {
    const char *suffix; /* NULL ends a list */
    struct by by;
};

static const struct derivative NONE[] = {{"", {0, 0, 0}}, {NULL, {0, 0, 0}}};
static const struct derivative FIRST[] = {
    {"", {0, 0, 0}}, {"_P", {1, 0, 0}}, {"_T", {0, 1, 0}}, {"_n", {0, 0, 1}}, {NULL, {0, 0, 0}}};
static const struct derivative SECOND[] = {
    {"", {0, 0, 0}},    {"_P", {1, 0, 0}},  {"_T", {0, 1, 0}},  {"_n", {0, 0, 1}},
    {"_PP", {2, 0, 0}}, {"_PT", {1, 1, 0}}, {"_TT", {0, 2, 0}}, {"_nP", {1, 0, 1}},
    {"_nT", {0, 1, 1}}, {"_nn", {0, 0, 2}}, {NULL, {0, 0, 0}}};
static const struct derivative HELMHOLTZ[] = {
    {"", {0, 0, 0}},     {"_V", {1, 0, 0}},   {"_T", {0, 1, 0}},   {"_n", {0, 0, 1}},
    {"_VV", {2, 0, 0}},  {"_nV", {1, 0, 1}},  {"_nn", {0, 0, 2}},  {"_VVV", {3, 0, 0}},
    {"_nVV", {2, 0, 1}}, {"_nnV", {1, 0, 2}}, {"_nnn", {0, 0, 3}}, {NULL, {0, 0, 0}}};
static const struct derivative THERMAL[] = {
    {"_TT", {0, 2, 0}}, {"_TV", {1, 1, 0}}, {"_nT", {0, 1, 1}}, {NULL, {0, 0, 0}}};

enum { PER_MOL, PER_M3, PER_PA, PER_K, DENOMINATORS };

enum { PER_COMPONENT = 1, PER_PHASE = 2 };

struct row {
    const char *name; /* NULL ends a list */
    enum quantity quantity;
    unsigned shape;
    const struct derivative *derivatives;
    const char *unit;
    unsigned char per[DENOMINATORS];
    unsigned needs;
};

static const struct row EVAL[] = {
    {"lnphi", OUT_LNPHI, PER_COMPONENT, SECOND, "1", {0}, 0},
    {"lnf", OUT_LNF, PER_COMPONENT, SECOND, "1", {0}, 0},
    {"Z", OUT_Z, 0, SECOND, "1", {0}, 0},
    {"V", OUT_V, 0, FIRST, "m3", {0}, 0},
    {"density", OUT_DENSITY, 0, FIRST, "kg", {[PER_M3] = 1}, NEEDS_MOLAR_MASS},
    {"H", OUT_H, 0, FIRST, "J", {0}, NEEDS_CP},
    {"S", OUT_S, 0, FIRST, "J", {[PER_K] = 1}, NEEDS_CP},
    {"A", OUT_A, 0, HELMHOLTZ, "J", {0}, NEEDS_CP},
    {"Ar", OUT_AR, 0, HELMHOLTZ, "J", {0}, 0},
    {"Ar", OUT_AR, 0, THERMAL, "J", {0}, 0},
    {"P", OUT_P, 0, NONE, "Pa", {0}, 0},
    {"U", OUT_U, 0, NONE, "J", {0}, NEEDS_CP},
    {"G", OUT_G, 0, NONE, "J", {0}, NEEDS_CP},
    {"mu", OUT_MU, PER_COMPONENT, NONE, "J", {[PER_MOL] = 1}, NEEDS_CP},
    {"Hr", OUT_HR, 0, NONE, "J", {0}, 0},
    {"Sr", OUT_SR, 0, NONE, "J", {[PER_K] = 1}, 0},
    {"Cp", OUT_CP, 0, NONE, "J", {[PER_K] = 1}, NEEDS_CP},
    {"Cv", OUT_CV, 0, NONE, "J", {[PER_K] = 1}, NEEDS_CP},
    {"sound_speed", OUT_SOUND_SPEED, 0, NONE, "m/s", {0}, NEEDS_CP | NEEDS_MOLAR_MASS},
    {"joule_thomson", OUT_JOULE_THOMSON, 0, NONE, "K", {[PER_PA] = 1}, NEEDS_CP},
    {"root", OUT_ROOT, 0, NONE, "1", {0}, 0},
    {0}};

static const struct row FLASH[] = {
    {"phases", OUT_PHASES, 0, NONE, "1", {0}, 0},
    {"fraction", OUT_FRACTION, PER_PHASE, FIRST, "1", {0}, 0},
    {"x", OUT_X, PER_PHASE | PER_COMPONENT, FIRST, "1", {0}, 0},
    {"saturation", OUT_SATURATION, PER_PHASE, FIRST, "1", {0}, 0},
    {"Z", OUT_Z, PER_PHASE, FIRST, "1", {0}, 0},
    {"density", OUT_DENSITY, PER_PHASE, FIRST, "kg", {[PER_M3] = 1}, NEEDS_MOLAR_MASS},
    {"h", OUT_H, PER_PHASE, FIRST, "J", {[PER_MOL] = 1}, NEEDS_CP},
    {"viscosity", OUT_VISCOSITY, PER_PHASE, FIRST, "Pa s", {0}, NEEDS_VISCOSITY},
    {"stability_iterations", OUT_STABILITY_ITERATIONS, 0, NONE, "1", {0}, 0},
    {"split_iterations", OUT_SPLIT_ITERATIONS, 0, NONE, "1", {0}, 0},
    {"occupancy", OUT_OCCUPANCY, 0, NONE, "1", {0}, 0},
    {"state", OUT_STATE, 0, NONE, "1", {0}, 0},
    {0}};

static const struct row STABILITY[] = {
    {"stable", OUT_STABLE, 0, NONE, "1", {0}, 0},
    {"tpd", OUT_TPD, 0, NONE, "1", {0}, 0},
    {"trial.x", OUT_TRIAL_X, PER_COMPONENT, NONE, "1", {0}, 0},
    {"stability_iterations", OUT_STABILITY_ITERATIONS, 0, NONE, "1", {0}, 0},
    {0}};

static const struct row SATURATION[] = {
    {"P", OUT_P, 0, NONE, "Pa", {0}, 0},
    {"T", OUT_T, 0, NONE, "K", {0}, 0},
    {"kind", OUT_KIND, 0, NONE, "1", {0}, 0},
    {"incipient.x", OUT_INCIPIENT_X, PER_COMPONENT, NONE, "1", {0}, 0},
    {0}};

static const struct row CRITICAL[] = {{"T", OUT_T, 0, NONE, "K", {0}, 0},
                                      {"P", OUT_P, 0, NONE, "Pa", {0}, 0},
                                      {"V", OUT_V, 0, NONE, "m3", {0}, 0},
                                      {0}};

static const struct task {
    const char *name;
    const struct row *rows;
} TASKS[] = {[FUGAX_TASK_EVAL] = {"eval", EVAL},
             [FUGAX_TASK_FLASH] = {"flash", FLASH},
             [FUGAX_TASK_STABILITY] = {"stability", STABILITY},
             [FUGAX_TASK_SATURATION] = {"saturation", SATURATION},
             [FUGAX_TASK_CRITICAL] = {"critical", CRITICAL}};

static const char *const PREFIXES[] = {[LABEL_LIQUID] = "liquid.",
                                       [LABEL_VAPOR] = "vapor.",
                                       [LABEL_AQUEOUS] = "aqueous.",
                                       [LABEL_LIQUID2] = "liquid2.",
                                       [LABEL_NONE] = ""};

static const char *const ROOTS[] = {"single", "liquid", "vapor", "given", NULL};
static const char *const KINDS[] = {"bubble",   "dew",          "pure",
                                    "critical", "cricondenbar", "cricondentherm",
                                    "quality",  "spinodal",     NULL};

const char *fgx_task_name(fugax_task task) {
    return TASKS[task].name;
}

/* What follows `prefix` in `text`, or NULL. Cheaper than the C library on such short words. */
static const char *after(const char *text, const char *prefix) {
    for (; *prefix; text++, prefix++) {
        if (*text != *prefix) {
            return NULL;
        }
    }
    return text;
}

static const struct row *parse_name(fugax_task task, const char *name, struct output *output) {
    output->label = LABEL_NONE;
    for (int label = 0; task == FUGAX_TASK_FLASH && label < LABEL_NONE; label++) {
        const char *rest = after(name, PREFIXES[label]);
        if (rest) {
            output->label = (enum label)label;
            name = rest;
            break;
        }
    }
    for (const struct row *row = TASKS[task].rows; row->name; row++) {
        const char *suffix = after(name, row->name);
        if (!suffix || (output->label == LABEL_NONE) != !(row->shape & PER_PHASE)) {
            continue;
        }
        for (const struct derivative *each = row->derivatives; each->suffix; each++) {
            const char *rest = after(suffix, each->suffix);
            if (rest && !*rest) {
                output->quantity = row->quantity;
                output->by = each->by;
                output->rank = (unsigned char)(each->by.n + (row->shape & PER_COMPONENT));
                return row;
            }
        }
    }
    return NULL;
}

static unsigned needs_of(const struct row *row, const struct output *output) {
    struct by by = output->by;
    /* The ideal gas's heat capacity drops out of these. */
    if ((row->quantity == OUT_A && (by.mechanical || by.n > 1)) ||
        ((row->quantity == OUT_H || row->quantity == OUT_S) && by.mechanical &&
         output->label == LABEL_NONE)) {
        return 0;
    }
    return row->needs;
}

static size_t packed_entries(fugax_task task, size_t rank, size_t count) {
    if (task != FUGAX_TASK_EVAL || rank < 2) {
        return 0;
    }
    return rank == 2 ? fugax_packed2(count, 0) : fugax_packed3(count, 0, 0);
}

fugax_code fgx_find_output(const fugax_fluid *fluid, fugax_task task, const char *name, bool packed,
                           struct output *output, fugax_error *error) {
    const struct row *row = parse_name(task, name, output);
    if (!row) {
        return fgx_fail(error, FUGAX_ERROR_ARGUMENT, "%s has no output \"%s\"", TASKS[task].name,
                        name);
    }
    size_t count = fgx_fluid_model(fluid)->count;
    output->packed = packed;
    output->entries = row->quantity == OUT_STATE ? count + STATE_HEADER : 1;
    for (size_t index = 0; index < output->rank; index++) {
        output->entries *= count;
    }
    if (packed) {
        output->entries = packed_entries(task, output->rank, count);
        if (!output->entries) {
            return fgx_fail(error, FUGAX_ERROR_ARGUMENT,
                            "\"%s\" is not symmetric, and cannot be packed", name);
        }
    }
    unsigned needs = needs_of(row, output);
    return needs ? fgx_fluid_require(fluid, needs, name, error) : FUGAX_OK;
}

/* Such as "J", "J/mol^2" or "J/(mol K)". */
static void write_unit(const struct row *row, struct by by, char *unit, size_t size) {
    static const char *const symbols[DENOMINATORS] = {"mol", "m3", "Pa", "K"};
    static const char *const powers[] = {"", "", "^2", "^3"};
    int per[DENOMINATORS] = {row->per[PER_MOL] + by.n, row->per[PER_M3], row->per[PER_PA],
                             row->per[PER_K] + by.T};
    per[row->quantity == OUT_A || row->quantity == OUT_AR ? PER_M3 : PER_PA] += by.mechanical;
    char below[32] = "";
    size_t used = 0;
    int factors = 0;
    for (int k = 0; k < DENOMINATORS; k++) {
        const char *space = factors ? " " : "";
        if (per[k] && k == PER_M3) {
            used += (size_t)snprintf(below + used, sizeof below - used, "%sm%d", space, 3 * per[k]);
        } else if (per[k]) {
            used += (size_t)snprintf(below + used, sizeof below - used, "%s%s%s", space, symbols[k],
                                     powers[per[k]]);
        }
        factors += per[k] != 0;
    }
    (void)snprintf(unit, size, "%s%s%s%s%s", row->unit, factors ? "/" : "", factors > 1 ? "(" : "",
                   below, factors > 1 ? ")" : "");
}

fugax_code fugax_describe(const fugax_fluid *fluid, fugax_task task, const char *name,
                          fugax_output_info *info, fugax_error *error) {
    if (!fluid || !name || !info) {
        return fgx_fail(error, FUGAX_ERROR_ARGUMENT, "the fluid, the name or the info is NULL");
    }
    if ((size_t)task >= LENGTH(TASKS)) {
        return fgx_fail(error, FUGAX_ERROR_ARGUMENT, "there is no task %d", (int)task);
    }
    if (info->size < sizeof *info) {
        return fgx_fail(error, FUGAX_ERROR_ARGUMENT,
                        "fugax_output_info.size is %zu: set it to sizeof(fugax_output_info)",
                        info->size);
    }
    struct output output = {0};
    fugax_code code = fgx_find_output(fluid, task, name, false, &output, error);
    if (code) {
        return code;
    }
    info->rank = output.rank;
    info->entries = output.entries;
    info->packed_entries = packed_entries(task, output.rank, fugax_fluid_components(fluid));
    info->labels = output.quantity == OUT_ROOT ? ROOTS : output.quantity == OUT_KIND ? KINDS : NULL;
    write_unit(parse_name(task, name, &output), output.by, info->unit, sizeof info->unit);
    return FUGAX_OK;
}

int fugax_output_name(fugax_task task, size_t index, char name[FUGAX_NAME_SIZE]) {
    if ((size_t)task >= LENGTH(TASKS) || !name) {
        return 0;
    }
    for (const struct row *row = TASKS[task].rows; row->name; row++) {
        for (int label = 0; label <= LABEL_NONE; label++) {
            if (label == LABEL_LIQUID2 || (label == LABEL_NONE) != !(row->shape & PER_PHASE)) {
                continue;
            }
            for (const struct derivative *each = row->derivatives; each->suffix; each++) {
                if (index-- == 0) {
                    (void)snprintf(name, FUGAX_NAME_SIZE, "%s%s%s", PREFIXES[label], row->name,
                                   each->suffix);
                    return 1;
                }
            }
        }
    }
    return 0;
}

const char *fugax_kind_name(int kind) {
    return (size_t)kind < LENGTH(KINDS) ? KINDS[kind] : NULL;
}
