/* Google Benchmark for C: times several pieces of work in turn, so that a change in the machine's
 * speed reaches all of them alike. */
#ifndef BENCH_TIMER_H
#define BENCH_TIMER_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef void work_function(void *context);

struct timing {
    work_function *work;
    void *context;

    /* Results: wall-clock seconds per call of `work`, over the repeats. */
    double median, least, most;
};

/* Gives each timing a turn of about `seconds` in each of `rounds` rounds. */
void time_in_turn(struct timing *timings, size_t count, size_t rounds, double seconds);

#ifdef __cplusplus
}
#endif
#endif
