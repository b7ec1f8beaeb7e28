/* What a run with two phases at most has missed, found by running a sample of it with three. */
#ifndef FUGAX_CLI_HINTS_H
#define FUGAX_CLI_HINTS_H

#include "progress.h"

enum finding { TWO_LIQUIDS, POINT_BEHIND_WATER, FINDINGS };

struct hints {
    const struct options *options;
    const fugax_fluid *fluid;
    uint64_t found[FINDINGS];
};

/* `inputs` are by cell or uniform, and belong to a chunk that has been computed. */
void sample_chunk(struct hints *hints, const fugax_input *inputs, size_t input_count,
                  const struct chunk *chunk);

/* Every process must call this, once the counts are those of the whole team. */
void print_hints(struct hints *hints, const struct progress *progress);

#endif
