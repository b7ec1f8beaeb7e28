/* A call of each kind on each kind of model, for what must hold of them all. */
#ifndef TESTS_JOBS_H
#define TESTS_JOBS_H

#include "support/batch.h"

#include <pthread.h>

typedef struct job {
    fugax_task task;
    fugax_fluid *fluid;
    fugax_options options;
    batch cells;
    results *expected; /* from one plain call */
} job;

enum { JOBS = 19, EVAL_JOBS = 7 }; /* those of eval come first */

job job_start(int index, size_t cells);
void job_finish(job *work);

/* Runs all outputs on the job's cells, or on others. */
results *job_run(const job *work, const batch *cells);

results *job_results(const job *work, const char *outputs);

/* A plan for all outputs, and a run of it on some of the job's cells. */
fugax_plan *job_plan(const job *work, size_t cells, unsigned flags);
void run_plan(const fugax_plan *plan, fugax_workspace *workspace, const job *work, size_t first,
              size_t count, results *got);

typedef struct host {
    pthread_t thread;
    const job *work;
    results *got;
} host;

/* Starts the job on a thread with a small stack. After pthread_join, `got` holds the outputs. */
void start_host(host *self, const job *work, const char *outputs);

#endif
