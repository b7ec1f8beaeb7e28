#include "jobs.h"

static const struct {
    fugax_task task;
    const char *fluid;
    region where;
} jobs[JOBS] = {
    {FUGAX_TASK_EVAL, "mix_pr78", {{1e4, 1e8}, {250, 600}, 2}},
    {FUGAX_TASK_EVAL, "pure", {{1e4, 1e8}, {250, 600}, 0}},
    {FUGAX_TASK_EVAL, "every_rule", {{1e4, 1e8}, {250, 600}, 2}},
    {FUGAX_TASK_EVAL, "wet_gas", {{1e5, 5e7}, {300, 450}, 1}},
    {FUGAX_TASK_EVAL, "bh_brine", {{3e7, 3e8}, {580, 870}, 1}},
    {FUGAX_TASK_FLASH, "mix_pr78", {{1e6, 5e7}, {250, 600}, 1}},
    {FUGAX_TASK_FLASH, "maljamar_co2", {{6e6, 1e7}, {300, 320}, 0.2}},
    {FUGAX_TASK_FLASH, "gas_brine", {{1e5, 5e7}, {300, 450}, 2}},
    {FUGAX_TASK_FLASH, "bh_brine", {{3e7, 2e8}, {625, 870}, 0.5}},
    {FUGAX_TASK_STABILITY, "ppr78", {{1e6, 5e7}, {250, 600}, 1}},
};

results *job_run(const job *work, const batch *cells, const fugax_options *options) {
    return compute(work->task, work->fluid, cells, ALL_OUTPUTS, options);
}

job job_start(int index, size_t cells) {
    job work = {.task = jobs[index].task, .fluid = load_fluid(jobs[index].fluid)};
    work.cells = batch_draw(work.fluid, cells, jobs[index].where, 21);
    work.expected = job_run(&work, &work.cells, NULL);
    for (size_t c = 0; c < cells; c++) {
        assert_that(work.expected->status[c] < FUGAX_STATUS_NONE, "status %d at %s",
                    work.expected->status[c], describe_cell(&work.cells, c));
    }
    return work;
}

void job_finish(job *work) {
    results_free(work->expected);
    batch_free(&work->cells);
    fugax_fluid_free(work->fluid);
}

enum { SMALL_STACK = 128 * 1024 };

static void *run_host(void *argument) {
    host *self = argument;
    fugax_input inputs[BATCH_INPUTS];
    const size_t input_count = batch_inputs(&self->work->cells, inputs);
    fugax_error error;
    assert_ok(call_task(self->work->task, self->work->fluid, self->work->cells.cells, inputs,
                        input_count, self->got->outputs, self->got->count, self->got->status, NULL,
                        &error),
              &error);
    return NULL;
}

void start_host(host *self, const job *work, const char *outputs) {
    pthread_attr_t attributes;
    self->work = work;
    self->got = results_create(work->task, work->fluid, work->cells.cells, outputs);
    assert_that(pthread_attr_init(&attributes) == 0 &&
                    pthread_attr_setstacksize(&attributes, SMALL_STACK) == 0 &&
                    pthread_create(&self->thread, &attributes, run_host, self) == 0,
                "cannot start a thread");
    pthread_attr_destroy(&attributes);
}
