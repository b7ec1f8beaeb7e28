/* Progress on a terminal, and the count of cells by status at the end. */
#ifndef FUGAX_CLI_PROGRESS_H
#define FUGAX_CLI_PROGRESS_H

#include "cli/states/states.h"

enum { STATUS_COUNT = FUGAX_STATUS_NOT_CONVERGED + 1 };

struct progress {
    double started; /* seconds */
    double shown;   /* when the line was last drawn; 0 if never */
    bool is_visible;
    uint64_t counts[STATUS_COUNT];
};

struct progress start_progress(const struct options *options);
void show_progress(struct progress *progress, uint64_t cells_done, const struct grid *grid);
void erase_progress(const struct progress *progress);

void count_statuses(struct progress *progress, const uint8_t *status, size_t cells);
bool has_failed_cells(const struct progress *progress);

/* Prints the counts, unless the run was short, went to standard output and was all ok. */
void print_counts(const struct progress *progress, const struct options *options);

#endif
