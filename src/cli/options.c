#include "options.h"

#include "report.h"

#include "io/number.h"

#include <getopt.h>
#include <math.h>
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
    WITH_STATE = BATCHES & ~(1 << CRITICAL),
    CURVES = 1 << ENVELOPE | 1 << SPINODAL,
    WITH_FLUID = (1 << INFO) - 1,
    EVERY = (2 << NO_COMMAND) - 1
};

enum key {
    OUT = 256,
    PHASE,
    STABILITY_TEST,
    BRANCH,
    SALINITY,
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
    {"P", 'P', WITH_STATE},
    {"pressure", 'P', WITH_STATE},
    {"V", 'V', 1 << EVAL},
    {"volume", 'V', 1 << EVAL},
    {"T", 'T', WITH_STATE | 1 << KIJ},
    {"temperature", 'T', WITH_STATE | 1 << KIJ},
    {"n", 'n', BATCHES | CURVES},
    {"amounts", 'n', BATCHES | CURVES},
    {"salt", SALINITY, BATCHES | CURVES},
    {"out", OUT, BATCHES},
    {"phase", PHASE, 1 << EVAL | 1 << KIJ},
    {"stability", STABILITY_TEST, 1 << FLASH | 1 << STABILITY},
    {"branch", BRANCH, 1 << SATURATION},
    {"given", GIVEN, 1 << EVAL | 1 << SATURATION},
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

static size_t parse_count(const char *text, double most) {
    double count = 0;
    if (fgx_parse_number(text, strlen(text), '.', &count) && count >= 1 && count <= most &&
        count == floor(count)) {
        return (size_t)count;
    }
    record_failure(EXIT_USAGE, "\"%s\" is not a whole number from 1 to %.0f", text, most);
    return 1;
}

/* Reads a number, and the unit after it if there is one. */
static double parse_value(const char *text, enum quantity quantity, const struct unit **unit) {
    double value = 0;
    size_t length = strspn(text, "0123456789+-.eEdD");
    while (length && !fgx_parse_number(text, length, '.', &value)) {
        length--;
    }
    const char *rest = text + length + strspn(text + length, " ");
    if (!length || *rest == ',' || !isfinite(value)) {
        record_failure(EXIT_USAGE, "\"%s\" is not a number; write it like 12.5 or 1e7", text);
    } else if (*rest && !(*unit = find_unit(quantity, rest))) {
        char *message = unknown_unit_message(quantity, rest);
        record_failure(EXIT_USAGE, "%s", message);
        free(message);
    }
    return value;
}

/* VALUE, or FIRST:LAST:COUNT[:log]. A unit on one end only serves both. */
static struct range parse_range(const char *text, enum quantity quantity) {
    char *copy = copy_string(text);
    char *parts[4] = {copy};
    size_t count = 1;
    for (char *at = copy; count < COUNT(parts) && (at = strchr(at, ':')); parts[count++] = ++at) {
        *at = '\0';
    }
    struct range range = {.count = 1, .logarithmic = count == 4};
    if (count == 2 || (range.logarithmic && strcmp(parts[3], "log") != 0)) {
        record_failure(EXIT_USAGE, "\"%s\" is not FIRST:LAST:COUNT or FIRST:LAST:COUNT:log", text);
    }
    const struct unit *first_unit = NULL;
    const struct unit *last_unit = NULL;
    double first = parse_value(parts[0], quantity, &first_unit);
    double last = parse_value(parts[count > 1], quantity, &last_unit);
    range.has_unit = first_unit || last_unit;
    if (!first_unit) {
        first_unit = last_unit ? last_unit : si_unit(quantity);
    }
    range.first = to_si(first_unit, first);
    range.last = to_si(last_unit ? last_unit : first_unit, last);
    if (count > 2) {
        range.count = parse_count(parts[2], 1e9);
    }
    if (range.logarithmic && !(range.first > 0 && range.last > 0)) {
        record_failure(EXIT_USAGE, "a logarithmic range needs positive ends");
    }
    free(copy);
    return range;
}

static struct range parse_single(const char *text, enum quantity quantity) {
    if (strchr(text, ':')) {
        record_failure(EXIT_USAGE, "takes one value, not a range");
    }
    return parse_range(text, quantity);
}

static struct range parse_salt(const char *text) {
    struct range salt = parse_single(text, SALT);
    if (!salt.has_unit) {
        record_failure(EXIT_USAGE, "needs a unit, as in 10wt%% or 2mol/kg");
    } else if (!(salt.first >= 0)) {
        record_failure(EXIT_USAGE, "must be at least 0, and below 100 wt%%");
    }
    return salt;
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
    static const char *const variables[] = {"P", "V", "T", NULL};
    static const char *const marks[] = {"point", "comma", NULL};
    switch (key) {
    case 'P':
        options->state[PRESSURE] = parse_range(value, PRESSURE);
        break;
    case 'V':
        options->state[VOLUME] = parse_range(value, VOLUME);
        break;
    case 'T':
        options->state[TEMPERATURE] =
            (options->command == KIJ ? parse_single : parse_range)(value, TEMPERATURE);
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
    case SALINITY:
        options->salt = parse_salt(value);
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
        options->given = (enum quantity)choose(value, variables);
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
        options->cells.threads = (int)parse_count(value, MAX_THREADS);
        break;
    case UNITS:
        options->fluid.units = (fugax_units)choose(value, systems);
        break;
    case REGION:
        options->fluid.region = parse_count(value, 1e6);
        break;
    default:
        options->version = true;
    }
}

static bool take_flag(int key, const char *value, struct options *options) {
    const struct flag *flag = flags;
    while (flag->key != key) {
        flag++;
    }
    if (flag->commands & 1 << options->command) {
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
        return fail(EXIT_USAGE, "%s needs a fluid file; see fugax %s --help", command, command);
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
                                .given = NO_QUANTITY,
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
}
