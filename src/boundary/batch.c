#include "boundary/batch.h"

#include <math.h>
#include <stdatomic.h>

#include "boundary/feed.h"
#include "driver/threads.h"
#include "kernels/simd/environment.h"

struct failure {
    atomic_bool happened;
    fugax_error first;
};

struct job {
    const fugax_fluid *fluid;
    const struct request *request;
    chunk_solver *solve;
    struct failure *failure;
};

static void run_chunk(const void *context, size_t begin, size_t end, void *workspace) {
    (void)workspace;
    const struct job *job = context;
    if (atomic_load(&job->failure->happened))
        return;
    fugax_error error = {0};
    environment host = enter_kernels();
    job->solve(job->fluid, job->request, begin, end, &error);
    leave_kernels(host);
    if (error.code != FUGAX_OK && !atomic_exchange(&job->failure->happened, true))
        job->failure->first = error;
}

fugax_code fgx_solve_chunks(const fugax_fluid *fluid, const struct request *request, size_t chunk,
                            chunk_solver *solve, fugax_error *error) {
    struct failure failure = {.happened = false};
    const struct job job = {fluid, request, solve, &failure};
    const struct chunked_work work = {run_chunk, &job, request->cells, chunk, 0};
    fugax_code code = fgx_run_chunks(&work, request->options.threads, error);
    if (code != FUGAX_OK || failure.first.code == FUGAX_OK)
        return code;
    if (error)
        *error = failure.first;
    return failure.first.code;
}

double fgx_read_feed(const struct request *request, size_t cell, double *z) {
    for (size_t i = 0; i < request->model->count; i++)
        z[i] = array_get(&request->inputs[IN_N], cell, i);
    return fgx_to_fractions(request->model->count, z);
}

static double entry_of(const struct answer *answer, enum quantity quantity, size_t entry) {
    switch (quantity) {
    case OUT_T:
        return answer->T;
    case OUT_P:
        return answer->P;
    case OUT_V:
        return answer->V;
    case OUT_KIND:
        return answer->kind;
    default:
        return answer->incipient[entry];
    }
}

void fgx_write_answer(const struct request *request, size_t cell, const struct answer *answer) {
    if (request->status)
        request->status[cell] = (uint8_t)answer->status;
    for (size_t k = 0; k < request->output_count; k++) {
        const struct output *output = &request->outputs[k];
        for (size_t entry = 0; entry < output->entries; entry++)
            array_set(&output->array, cell, entry,
                      answer->status < FUGAX_STATUS_NONE ? entry_of(answer, output->quantity, entry)
                                                         : NAN);
    }
}
