/* A team of one process. */
#include "report.h"
#include "team.h"

void team_start(int *argc, char ***argv) {
    (void)argc;
    (void)argv;
}

void team_end(void) {}

size_t team_rank(void) {
    return 0;
}

size_t team_size(void) {
    return 1;
}

int team_threads(void) {
    return fugax_max_threads();
}

const char *team_library(void) {
    return NULL;
}

int team_verdict(void) {
    if (failure_code()) {
        print_failure();
    }
    return (int)failure_code();
}

bool team_is_well(void) {
    return !failure_code();
}

void team_share(void *bytes, size_t length) {
    (void)bytes;
    (void)length;
}

void team_sum(uint64_t *values, size_t count) {
    (void)values;
    (void)count;
}

void team_greatest(double *values, size_t count) {
    (void)values;
    (void)count;
}

struct team_news team_poll(uint64_t cells_done, bool working) {
    return (struct team_news){cells_done, failure_code() != EXIT_DONE, working};
}
