/* The options, one at a time. */
#ifndef FUGAX_CLI_FLAGS_H
#define FUGAX_CLI_FLAGS_H

#include "options.h"

#include <getopt.h>

/* The table for getopt_long. Free it. */
struct option *list_flags(void);

/* Applies what getopt_long has found. */
bool take_flag(int key, const char *value, struct options *options);

/* Records that `word` is no option, and which may have been meant. */
void fail_on_flag(const char *word, enum command command);

/* The index of `word` among `choices`. If it is not there, a failure is recorded. */
int choose(const char *word, const char *const *choices);

#endif
