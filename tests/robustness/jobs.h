/* A call of each kind on each kind of model, for what must hold of them all. */
#ifndef TESTS_JOBS_H
#define TESTS_JOBS_H

#include "support/batch.h"

#include <pthread.h>

typedef struct job {
    fugax_task task;
    fugax_fluid *fluid;
    batch cells;
    results *expected; /* from one plain call */
} job;

enum { JOBS = 10 };

job job_start(int index, size_t cells);
void job_finish(job *work);

/* Runs all outputs on other cells, or with other options. */
results *job_run(const job *work, const batch *cells, const fugax_options *options);

typedef struct host {
    pthread_t thread;
    const job *work;
    results *got;
} host;

/* Starts the job on a thread with a small stack. After pthread_join, `got` holds the outputs. */
void start_host(host *self, const job *work, const char *outputs);

#endif
