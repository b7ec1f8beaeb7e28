/* The formats that people try and fugax does not have, and what to do instead. */
#ifndef FUGAX_CLI_FORMATS_H
#define FUGAX_CLI_FORMATS_H

#include "options.h"

/* Fails if the first bytes of a states file are those of another format than CSV. */
bool check_text_format(const char *bytes, size_t size);

/* Fails if the name of the output promises a format that the command does not write. */
bool check_output_name(const struct options *options);

#endif
