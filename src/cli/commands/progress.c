#include "progress.h"

#include "cli/team.h"

#include <inttypes.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

static const double long_run = 1;          /* seconds */
static const double redraw_interval = 0.2; /* seconds */

static double now(void) {
    struct timespec time = {0};
    (void)clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

struct progress start_progress(const struct options *options) {
    bool rows_on_screen = !options->output_path && isatty(STDOUT_FILENO);
    bool has_terminal = options->progress || isatty(STDERR_FILENO);
    return (struct progress){.started = now(),
                             .is_visible = has_terminal && !rows_on_screen && !options->quiet &&
                                           team_rank() == 0};
}

void show_progress(struct progress *progress, uint64_t cells_done, const struct grid *grid) {
    if (!progress->is_visible || !cells_done) {
        return;
    }
    double time = now();
    double elapsed = time - progress->started;
    if (elapsed < redraw_interval || time - progress->shown < redraw_interval) {
        return;
    }
    progress->shown = time;
    if (grid->is_known) {
        double share = (double)cells_done / (double)grid->cells;
        (void)fprintf(stderr, "\r%" PRIu64 " of %zu cells (%.0f %%), %.0f s left\033[K", cells_done,
                      grid->cells, 100 * share, elapsed / share - elapsed);
    } else {
        (void)fprintf(stderr, "\r%" PRIu64 " cells in %.0f s\033[K", cells_done, elapsed);
    }
}

void erase_progress(const struct progress *progress) {
    if (progress->shown > 0) {
        (void)fputs("\r\033[K", stderr);
    }
}

void count_statuses(struct progress *progress, const uint8_t *status, size_t cells) {
    for (size_t cell = 0; cell < cells; cell++) {
        progress->counts[smaller(status[cell], STATUS_COUNT - 1)]++;
    }
}

bool has_failed_cells(const struct progress *progress) {
    return progress->counts[FUGAX_STATUS_BAD_INPUT] || progress->counts[FUGAX_STATUS_NOT_CONVERGED];
}

void print_counts(const struct progress *progress, const struct options *options) {
    double elapsed = now() - progress->started;
    uint64_t cells = 0;
    for (int status = 0; status < STATUS_COUNT; status++) {
        cells += progress->counts[status];
    }
    bool is_news = options->output_path || elapsed > long_run || !cells ||
                   cells != progress->counts[FUGAX_STATUS_OK];
    if (team_rank() != 0 || !(has_failed_cells(progress) || (is_news && !options->quiet))) {
        return;
    }
    (void)fprintf(stderr, "fugax: %" PRIu64 " cell%s in %.2f s", cells, cells == 1 ? "" : "s",
                  elapsed);
    const char *separator = ":";
    for (int status = 0; status < STATUS_COUNT; status++) {
        if (progress->counts[status]) {
            (void)fprintf(stderr, "%s %" PRIu64 " %s", separator, progress->counts[status],
                          fugax_status_name(status));
            separator = ",";
        }
    }
    (void)fputc('\n', stderr);
}
