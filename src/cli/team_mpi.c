/* A team of MPI ranks. Only the main thread calls MPI. */
#define _GNU_SOURCE /* for sched_getaffinity */

#include "cli/hdf5/file.h"
#include "report.h"
#include "team.h"

#include <mpi.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>

static int rank;
static int size;
static int sharers; /* the most ranks that may run on one of this rank's CPUs */

static int count_sharers(MPI_Comm node) {
    enum { MAX_CPUS = 8192 };
    static int users[MAX_CPUS];
    static bool is_mine[MAX_CPUS];
    bool is_known = false;
#ifdef __linux__
    static cpu_set_t allowed[MAX_CPUS / CPU_SETSIZE];
    is_known = sched_getaffinity(0, sizeof allowed, allowed) == 0;
    for (size_t cpu = 0; is_known && cpu < MAX_CPUS; cpu++) {
        is_mine[cpu] = CPU_ISSET_S(cpu, sizeof allowed, allowed);
    }
#endif
    for (size_t cpu = 0; cpu < MAX_CPUS; cpu++) {
        users[cpu] = is_mine[cpu] || !is_known;
    }
    MPI_Allreduce(MPI_IN_PLACE, users, MAX_CPUS, MPI_INT, MPI_SUM, node);
    int most = 1;
    for (size_t cpu = 0; cpu < MAX_CPUS; cpu++) {
        most = (is_mine[cpu] || !is_known) && users[cpu] > most ? users[cpu] : most;
    }
    return most;
}

void team_start(int *argc, char ***argv) {
    hdf5_start(); /* before MPI, or MPI_Finalize would run HDF5's clean-up */
    int provided = 0;
    MPI_Init_thread(argc, argv, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    MPI_Comm node;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    sharers = count_sharers(node);
    MPI_Comm_free(&node);
}

void team_end(void) {
    MPI_Finalize();
}

size_t team_rank(void) {
    return (size_t)rank;
}

size_t team_size(void) {
    return (size_t)size;
}

/* Ranks that are not bound to CPUs of their own would each take all that they are allowed. */
int team_threads(void) {
    int threads = fugax_max_threads();
    if (getenv("OMP_NUM_THREADS")) {
        return threads;
    }
    return threads > sharers ? threads / sharers : 1;
}

const char *team_library(void) {
    static char name[MPI_MAX_LIBRARY_VERSION_STRING];
    int length = 0;
    MPI_Get_library_version(name, &length);
    name[strcspn(name, ",\n")] = '\0';
    return name;
}

/* `size` if no rank has failed. */
static int first_failed_rank(void) {
    int first = failure_code() ? rank : size;
    MPI_Allreduce(MPI_IN_PLACE, &first, 1, MPI_INT, MPI_MIN, MPI_COMM_WORLD);
    return first;
}

int team_verdict(void) {
    int first = first_failed_rank();
    int code = (int)failure_code();
    if (first == rank) {
        if (rank) {
            locate_failure("rank %d", rank);
        }
        print_failure();
    }
    if (first < size) {
        MPI_Bcast(&code, 1, MPI_INT, first, MPI_COMM_WORLD);
    }
    return code;
}

bool team_is_well(void) {
    return first_failed_rank() == size;
}

void team_share(void *bytes, size_t length) {
    MPI_Bcast(bytes, (int)length, MPI_BYTE, 0, MPI_COMM_WORLD);
}

void team_sum(uint64_t *values, size_t count) {
    MPI_Allreduce(MPI_IN_PLACE, values, (int)count, MPI_UINT64_T, MPI_SUM, MPI_COMM_WORLD);
}

void team_greatest(double *values, size_t count) {
    MPI_Allreduce(MPI_IN_PLACE, values, (int)count, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
}

/* A chain of sums that never block a working rank: each joins the next when it sees the last one
 * finished. All see the same sums, so all stop at the first in which nobody works. */
struct team_news team_poll(uint64_t cells_done, bool working) {
    static MPI_Request pending = MPI_REQUEST_NULL;
    static uint64_t sums[3];
    static struct team_news news;
    if (pending == MPI_REQUEST_NULL) {
        sums[0] = cells_done;
        sums[1] = failure_code() != EXIT_DONE;
        sums[2] = working;
        MPI_Iallreduce(MPI_IN_PLACE, sums, (int)COUNT(sums), MPI_UINT64_T, MPI_SUM, MPI_COMM_WORLD,
                       &pending);
    }
    int finished = 0;
    do {
        MPI_Test(&pending, &finished, MPI_STATUS_IGNORE);
    } while (!finished && !working);
    if (finished) {
        news = (struct team_news){sums[0], sums[1], sums[2]};
    }
    return news;
}
