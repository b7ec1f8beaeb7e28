/* The processes that share a job: one for fugax, and the MPI ranks for fugax-mpi. */
#ifndef FUGAX_CLI_TEAM_H
#define FUGAX_CLI_TEAM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

void team_start(int *argc, char ***argv);
void team_end(void);
size_t team_rank(void);
size_t team_size(void);

/* The threads that each process takes by default. */
int team_threads(void);

/* The MPI library's name, or NULL without one. */
const char *team_library(void);

/* Every process must call the functions below, in the same order. */

/* The exit code of the first process that has recorded a failure, which prints it; else 0. */
int team_verdict(void);

/* Whether no process has recorded a failure. */
bool team_is_well(void);

/* Copies the first process's bytes to the others. */
void team_share(void *bytes, size_t length);
void team_sum(uint64_t *values, size_t count);
void team_greatest(double *values, size_t count);

/* What is known of the whole team while its processes work, each at its own pace. */
struct team_news {
    uint64_t cells_done;
    uint64_t failed;
    uint64_t working;
};

/* Tells the others of this process's progress, and returns the latest news. While `working` it
 * never waits. Afterwards call it until the news is that nobody works. */
struct team_news team_poll(uint64_t cells_done, bool working);

#endif
