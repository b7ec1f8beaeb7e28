/* The shortest decimal text that reads back as the same double. */
#ifndef FUGAX_CLI_SHORTEST_H
#define FUGAX_CLI_SHORTEST_H

#include <stddef.h>

enum { SHORTEST_SIZE = 32 };

/* Writes terminated text like "2", "0.25", "1e-07", "-inf" or "nan", and returns its length. */
size_t format_shortest(double value, char out[SHORTEST_SIZE]);

#endif
