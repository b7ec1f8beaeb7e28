#include "boundary/cells.h"

#include <math.h>

#include "boundary/feed.h"

double fgx_read_feed(const struct request *request, size_t cell, double *z) {
    for (size_t i = 0; i < request->model->count; i++)
        z[i] = array_get(&request->inputs[IN_N], cell, i);
    return fgx_to_fractions(request->model->count, request->options.negative_tolerance, z);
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
