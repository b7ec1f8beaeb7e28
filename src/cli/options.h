/* What the command line asks for. */
#ifndef FUGAX_CLI_OPTIONS_H
#define FUGAX_CLI_OPTIONS_H

#include "text.h"
#include "units.h"

#include <fugax/fugax.h>

enum command {
    EVAL = FUGAX_TASK_EVAL, /* these five work on many cells, as the library's tasks */
    FLASH = FUGAX_TASK_FLASH,
    STABILITY = FUGAX_TASK_STABILITY,
    SATURATION = FUGAX_TASK_SATURATION,
    CRITICAL = FUGAX_TASK_CRITICAL,
    ENVELOPE,
    SPINODAL,
    FLUID,
    KIJ,
    INFO,
    NO_COMMAND
};

static inline bool is_batch(enum command command) {
    return command <= CRITICAL;
}

/* `count` values from `first` to `last`, in SI units. A count of 0 means "not given". */
struct range {
    double first;
    double last;
    size_t count;
    bool logarithmic;
    bool has_unit;
};

struct options {
    enum command command;
    bool help;
    bool version;
    bool quiet;
    bool progress; /* also without a terminal */
    const char *fluid_path;
    const char *states_path;
    const char *output_path;
    struct names outputs;
    struct range state[STATE_VARIABLES];
    const char *amounts;
    struct range salt;   /* mol/kg */
    enum quantity given; /* which of two columns defines a state; NO_QUANTITY if not said */
    char decimal_mark;   /* 0 if not said */
    fugax_fluid_options fluid;
    fugax_options cells;
    fugax_curve_options curve;
    double vapor_fractions[64];
};

extern const char *const command_names[];
extern const char *const phase_names[];
extern const char *const stability_names[];
extern const char *const branch_names[];

/* Call free_options whatever this returns. */
bool parse_options(int argc, char **argv, struct options *options);
void free_options(struct options *options);

/* Prints the help of a command, or of the program for NO_COMMAND. */
void print_help(enum command command);

#endif
