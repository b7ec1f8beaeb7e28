/* Measures one case and writes its raw results as JSON. tools/bench runs it for each case. */
#include "cases/cases.h"
#include "fluids.h"

#include <getopt.h>
#include <stdlib.h>
#include <string.h>

static const char USAGE[] =
    "usage: fugax-bench CASE RESULTS.json [--fluid FILE] [--bar LOW:HIGH] [--kelvin LOW:HIGH]\n"
    "       [--baseline FILE] [--isa NAME] [--rounds N] [--seconds S] [--count-instructions]\n"
    "       [--thermopack LIBRARY] [--opm MODULE] [--darts PYTHON] [--python PYTHON]";

static void describe(struct run *run) {
    const fugax_fluid *fluid = load_fluid(&run->settings, run->settings.isa);
    set_count(run->results, "components", fugax_fluid_components(fluid));
    json_object_set_new(run->results, "compiler", json_string(COMPILER));
}

static const struct {
    const char *name;
    void (*measure)(struct run *run);
} CASES[] = {{"describe", describe},
             {"lnphi", measure_lnphi},
             {"jacobian", measure_jacobian},
             {"grid", measure_grid},
             {"outputs", measure_outputs},
             {"second_order", measure_second_order},
             {"ppr78", measure_ppr78},
             {"bowers_helgeson", measure_bowers_helgeson},
             {"traces", measure_traces},
             {"components", measure_components},
             {"cells", measure_cells},
             {"flash", measure_flash},
             {"thorough", measure_thorough},
             {"threads", measure_threads},
             {"python", measure_python},
             {"three_phases", measure_three_phases},
             {"four_phases", measure_four_phases},
             {"brine", measure_brine},
             {"given_ph", measure_given_ph},
             {"given_ps", measure_given_ps},
             {"given_vt", measure_given_vt},
             {"given_uv", measure_given_uv},
             {"huron_vidal", measure_huron_vidal},

             {"flash_traces", measure_flash_traces},
             {"saturation", measure_saturation},
             {"envelope", measure_envelope},
             {"limits", measure_limits}};

/* Reads a positive number that `ending` follows, and steps past both. */
static double read_positive(const char **text, char ending) {
    char *end = NULL;
    double value = strtod(*text, &end);
    if (*end != ending || !(value > 0)) {
        fail("'%s' does not start with a positive number\n%s", *text, USAGE);
    }
    *text = end + 1;
    return value;
}

static struct range read_range(const char *text, double unit) {
    double low = read_positive(&text, ':');
    return (struct range){low * unit, read_positive(&text, '\0') * unit};
}

static fugax_isa read_isa(const char *name) {
    for (int isa = FUGAX_ISA_AUTO; fugax_isa_name((fugax_isa)isa) != NULL; isa++) {
        if (strcmp(name, fugax_isa_name((fugax_isa)isa)) == 0) {
            return (fugax_isa)isa;
        }
    }
    fail("unknown instruction set '%s'", name);
}

static void read_option(struct settings *settings, int option, const char *value) {
    switch (option) {
    case 'f':
        settings->fluid = value;
        break;
    case 'b':
        settings->baseline = value;
        break;
    case 'p':
        settings->python = value;
        break;
    case 'P':
        settings->P = read_range(value, 1e5);
        break;
    case 'T':
        settings->T = read_range(value, 1);
        break;
    case 'i':
        settings->isa = read_isa(value);
        break;
    case 'r':
        settings->rounds = (size_t)read_positive(&value, '\0');
        break;
    case 's':
        settings->seconds = read_positive(&value, '\0');
        break;
    case 'c':
        settings->count_instructions = true;
        break;
    case 't':
        settings->thermopack = value;
        break;
    case 'o':
        settings->opm = value;
        break;
    case 'd':
        settings->darts = value;
        break;
    default:
        fail("%s", USAGE);
    }
}

static struct settings read_settings(int argc, char **argv) {
    static const struct option options[] = {{"fluid", required_argument, NULL, 'f'},
                                            {"baseline", required_argument, NULL, 'b'},
                                            {"python", required_argument, NULL, 'p'},
                                            {"bar", required_argument, NULL, 'P'},
                                            {"kelvin", required_argument, NULL, 'T'},
                                            {"isa", required_argument, NULL, 'i'},
                                            {"rounds", required_argument, NULL, 'r'},
                                            {"seconds", required_argument, NULL, 's'},
                                            {"count-instructions", no_argument, NULL, 'c'},
                                            {"thermopack", required_argument, NULL, 't'},
                                            {"opm", required_argument, NULL, 'o'},
                                            {"darts", required_argument, NULL, 'd'},
                                            {NULL, 0, NULL, 0}};
    struct settings settings = {.P = {20e5, 400e5}, .T = {300, 450}, .rounds = 9, .seconds = 0.02};
    for (int option = 0; (option = getopt_long(argc, argv, "", options, NULL)) != -1;) {
        read_option(&settings, option, optarg);
    }
    if (argc - optind != 2 || settings.rounds == 0) {
        fail("%s", USAGE);
    }
    if (settings.isa == FUGAX_ISA_AUTO) {
        settings.isa = fugax_isa_best();
    }
    return settings;
}

int main(int argc, char **argv) {
    struct run run = {.settings = read_settings(argc, argv), .results = json_object()};
    const char *name = argv[optind];
    const char *path = argv[optind + 1];
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        if (strcmp(name, CASES[i].name) == 0) {
            json_object_set_new(run.results, "isa", json_string(fugax_isa_name(run.settings.isa)));
            CASES[i].measure(&run);
            run_time(&run);
            if (json_dump_file(run.results, path, JSON_REAL_PRECISION(6)) != 0) {
                fail("cannot write %s", path);
            }
            return EXIT_SUCCESS;
        }
    }
    fail("unknown case '%s'", name);
}
