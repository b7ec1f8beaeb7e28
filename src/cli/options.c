#include "options.h"

#include "report.h"

#include "io/number.h"

#include <getopt.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

const char *const command_names[] = {"eval",     "flash",    "stability", "saturation",
                                     "critical", "envelope", "spinodal",  "fluid",
                                     "kij",      "info",     NULL};
const char *const phase_names[] = {"stable", "liquid", "vapor", "aqueous", NULL};
const char *const stability_names[] = {"thorough", "fast", NULL};
const char *const branch_names[] = {"upper", "lower", NULL};

enum { MAX_THREADS = 4096 };

/* The commands that take an option, as a bit for each. */
enum {
    BATCHES = (1 << ENVELOPE) - 1,
    CURVES = 1 << ENVELOPE | 1 << SPINODAL,
    WITH_FLUID = (1 << INFO) - 1,
    EVERY = (2 << NO_COMMAND) - 1
};

enum key {
    SCALAR = 256, /* and a further key for each scalar quantity */
    MOLALITY = SCALAR + SCALARS,
    GUESS,
    MAX_PHASES,
    EOS,
    OUT,
    PHASE,
    STABILITY_TEST,
    BRANCH,
    GIVEN,
    DECIMAL,
    QUALITY,
    MIN_P,
    MAX_P,
    ISA,
    THREADS,
    UNITS,
    REGION,
    PROGRESS,
    VERSION
};

static const struct flag {
    const char *name;
    int key;
    int commands;
} flags[] = {
    /* A scalar is also an option of the tasks that take it. */
    {"P", SCALAR + PRESSURE, 0},
    {"pressure", SCALAR + PRESSURE, 0},
    {"V", SCALAR + VOLUME, 0},
    {"volume", SCALAR + VOLUME, 0},
    {"T", SCALAR + TEMPERATURE, 1 << KIJ},
    {"temperature", SCALAR + TEMPERATURE, 1 << KIJ},
    {"H", SCALAR + ENTHALPY, 0},
    {"S", SCALAR + ENTROPY, 0},
    {"U", SCALAR + ENERGY, 0},
    {"salt", SCALAR + SALT, BATCHES | CURVES},
    {"salinity", SCALAR + SALT, BATCHES | CURVES},
    {"molality", MOLALITY, BATCHES | CURVES},
    {"K", GUESS, 1 << FLASH},
    {"max-phases", MAX_PHASES, 1 << FLASH | 1 << SATURATION},
    {"eos", EOS, WITH_FLUID},
    {"n", 'n', BATCHES | CURVES},
    {"amounts", 'n', BATCHES | CURVES},
    {"out", OUT, BATCHES},
    {"phase", PHASE, 1 << EVAL | 1 << KIJ},
    {"stability", STABILITY_TEST, 1 << FLASH | 1 << STABILITY},
    {"branch", BRANCH, 1 << SATURATION},
    {"given", GIVEN, 1 << EVAL | 1 << FLASH | 1 << SATURATION},
    {"decimal", DECIMAL, BATCHES},
    {"quality", QUALITY, 1 << ENVELOPE},
    {"min-P", MIN_P, 1 << ENVELOPE},
    {"max-P", MAX_P, CURVES},
    {"units", UNITS, WITH_FLUID},
    {"region", REGION, WITH_FLUID},
    {"isa", ISA, EVERY},
    {"threads", THREADS, EVERY},
    {"output", 'o', EVERY},
    {"quiet", 'q', EVERY},
    {"progress", PROGRESS, BATCHES},
    {"help", 'h', EVERY},
    {"version", VERSION, EVERY},
};

/* The index of `word` among `choices`. If it is not there, a failure is recorded. */
static int choose(const char *word, const char *const *choices) {
    struct text listed = {0};
    for (int k = 0; choices[k]; k++) {
        if (!strcasecmp(word, choices[k])) {
            free(listed.data);
            return k;
        }
        text_add(&listed, k ? ", " : "");
        text_add(&listed, choices[k]);
    }
    record_failure(EXIT_USAGE, "\"%s\" is not one of %s", word, listed.data);
    free(listed.data);
    return 0;
}

static void check_salt_values(const struct range *salt) {
    if (!salt->unit) {
        record_failure(EXIT_USAGE, "needs a unit, as in 10wt%% or 2mol/kg");
    }
    for (size_t k = 0; k < (salt->list ? salt->count : 1); k++) {
        if (!(range_value(salt, k) >= 0 && salt->last >= 0)) {
            record_failure(EXIT_USAGE, "must be at least 0, and below 100 wt%%");
        }
    }
}

static void parse_scalar(const char *text, enum quantity quantity, const struct unit *implied,
                         struct options *options) {
    struct range *range = &options->state[quantity];
    free(range->list);
    *range = (is_batch(options->command) ? parse_range : parse_single)(text, quantity);
    range->unit = range->unit ? range->unit : implied;
    if (quantity == SALT) {
        check_salt_values(range);
    }
}

static double parse_pressure_limit(const char *text) {
    double limit = parse_single(text, PRESSURE).first;
    if (!(limit > 0)) {
        record_failure(EXIT_USAGE, "must be positive");
    }
    return limit;
}

static void parse_qualities(const char *list, struct options *options) {
    struct names items = {0};
    names_add_list(&items, list);
    size_t *count = &options->curve.vapor_fraction_count;
    for (size_t k = 0; k < items.count; k++) {
        const char *item = items.items[k];
        double value = 0;
        if (!fgx_parse_number(item, strlen(item), '.', &value) || !(value > 0 && value < 1)) {
            record_failure(EXIT_USAGE, "\"%s\" is not a vapour fraction between 0 and 1", item);
        } else if (*count == COUNT(options->vapor_fractions)) {
            record_failure(EXIT_USAGE, "takes up to %zu lines", *count);
        } else {
            options->vapor_fractions[(*count)++] = value;
        }
    }
    options->curve.vapor_fractions = options->vapor_fractions;
    names_free(&items);
}

static void apply(int key, const char *value, struct options *options) {
    static const char *const isas[] = {"auto", "portable", "avx2", "avx512", NULL};
    static const char *const systems[] = {"auto", "metric", "field", "lab", NULL};
    static const char *const marks[] = {"point", "comma", NULL};
    switch (key) {
    case MOLALITY:
        parse_scalar(value, SALT, si_unit(SALT), options);
        break;
    case GUESS:
        options->K_values = value;
        break;
    case MAX_PHASES:
        options->cells.max_phases = parse_count(value, 2, FUGAX_MAX_PHASES);
        break;
    case EOS:
        options->fluid.eos = value;
        break;
    case 'n':
        options->amounts = value;
        break;
    case 'o':
        options->output_path = strcmp(value, "-") ? value : NULL;
        break;
    case 'q':
        options->quiet = true;
        break;
    case PROGRESS:
        options->progress = true;
        break;
    case 'h':
        options->help = true;
        break;
    case OUT:
        names_add_list(&options->outputs, value);
        break;
    case PHASE:
        options->cells.phase = (fugax_phase)choose(value, phase_names);
        break;
    case STABILITY_TEST:
        options->cells.stability = (fugax_stability_test)choose(value, stability_names);
        break;
    case BRANCH:
        options->cells.branch = (fugax_branch)choose(value, branch_names);
        break;
    case GIVEN:
        if (!(options->given = parse_variables(value))) {
            record_failure(EXIT_USAGE, "\"%s\" is not one or two of P, V, T, H, S and U", value);
        }
        break;
    case DECIMAL:
        options->decimal_mark = ".,"[choose(value, marks)];
        break;
    case QUALITY:
        parse_qualities(value, options);
        break;
    case MIN_P:
        options->curve.min_P = parse_pressure_limit(value);
        break;
    case MAX_P:
        options->curve.max_P = parse_pressure_limit(value);
        break;
    case ISA:
        options->fluid.isa = (fugax_isa)choose(value, isas);
        break;
    case THREADS:
        options->cells.threads = (int)parse_count(value, 1, MAX_THREADS);
        break;
    case UNITS:
        options->fluid.units = (fugax_units)choose(value, systems);
        break;
    case REGION:
        options->fluid.region = parse_count(value, 1, 1e6);
        break;
    case VERSION:
        options->version = true;
        break;
    default:
        parse_scalar(value, (enum quantity)(key - SCALAR), NULL, options);
    }
}

static bool take_flag(int key, const char *value, struct options *options) {
    if (key < SCALAR && strchr("PVT", key)) {
        key = SCALAR + __builtin_ctz(parse_variables((char[]){(char)key, '\0'}));
    }
    const struct flag *flag = flags;
    while (flag->key != key) {
        flag++;
    }
    bool is_input = key >= SCALAR && key < SCALAR + SCALARS && is_batch(options->command) &&
                    task_takes((fugax_task)options->command, (enum quantity)(key - SCALAR));
    if (is_input || flag->commands & 1 << options->command) {
        apply(key, value, options);
    } else if (options->command == NO_COMMAND) {
        record_failure(EXIT_USAGE, "the command comes first; see fugax --help");
    } else {
        const char *command = command_names[options->command];
        record_failure(EXIT_USAGE, "not an option of %s; see fugax %s --help", command, command);
    }
    if (failure_code()) {
        locate_failure("--%s", flag->name);
    }
    return !failure_code();
}

static bool take_word(const char *word, struct options *options) {
    if (options->command == NO_COMMAND) {
        if (!strcmp(word, "help")) {
            options->help = true;
            return true;
        }
        options->command = (enum command)choose(word, command_names);
        if (failure_code()) {
            locate_failure("unknown command");
        }
    } else if (options->command != INFO && !options->fluid_path) {
        options->fluid_path = word;
    } else if (is_batch(options->command) && !options->states_path) {
        options->states_path = word;
    } else {
        record_failure(EXIT_USAGE, "unexpected argument \"%s\"; see fugax %s --help", word,
                       command_names[options->command]);
    }
    return !failure_code();
}

static bool is_complete(const struct options *options) {
    if (options->help || options->version || options->command == INFO) {
        return true;
    }
    if (options->command == NO_COMMAND) {
        return fail(EXIT_USAGE, "no command given; see fugax --help");
    }
    const char *command = command_names[options->command];
    if (!options->fluid_path) {
        return fail(EXIT_USAGE,
                    "%s needs a fluid file, or components such as CO2; see fugax %s --help",
                    command, command);
    }
    if (options->command == EVAL && !options->outputs.count) {
        return fail(EXIT_USAGE, "eval needs --out, as in --out Z,lnphi; see fugax eval --help");
    }
    if (options->command == KIJ && !options->state[TEMPERATURE].count) {
        return fail(EXIT_USAGE, "kij needs a temperature, as in --T 350K");
    }
    return true;
}

bool parse_options(int argc, char **argv, struct options *options) {
    *options = (struct options){.command = NO_COMMAND,
                                .fluid.size = sizeof options->fluid,
                                .cells = fugax_default_options(),
                                .curve.size = sizeof options->curve};
    struct option known[COUNT(flags) + 1] = {0};
    for (size_t k = 0; k < COUNT(flags); k++) {
        int key = flags[k].key;
        bool is_switch = key == 'q' || key == 'h' || key == PROGRESS || key == VERSION;
        known[k] =
            (struct option){flags[k].name, is_switch ? no_argument : required_argument, NULL, key};
    }
    /* "-" yields other words in their place as key 1, and ":" tells a missing value apart. */
    for (int at = optind, key; (key = getopt_long(argc, argv, "-:P:V:T:n:o:qh", known, NULL)) != -1;
         at = optind) {
        if (key == '?') {
            return fail(EXIT_USAGE, "unknown option %s; see fugax --help", argv[at]);
        }
        if (key == ':' || (optarg && !*optarg)) {
            return fail(EXIT_USAGE, "%s needs a value", key == 1 ? "each argument" : argv[at]);
        }
        if (!(key == 1 ? take_word(optarg, options) : take_flag(key, optarg, options))) {
            return false;
        }
    }
    while (optind < argc) {
        if (!take_word(argv[optind++], options)) {
            return false;
        }
    }
    return is_complete(options);
}

void free_options(struct options *options) {
    names_free(&options->outputs);
    for (enum quantity k = 0; k < SCALARS; k++) {
        free(options->state[k].list);
    }
}
