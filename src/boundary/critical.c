/* Critical points: the zeros of the cubic form along the limit of stability, by rising density. */
#include <fugax/boundary.h>

#include <math.h>
#include <stdlib.h>

#include "boundary/batch.h"
#include "boundary/feed.h"
#include "boundary/limit.h"

enum { CHUNK = 16 };

static const double FIRST_PACKING = -2.5; /* a volume of 13 covolumes; pure fluids have about 4 */
static const double LONGEST_STEP = 0.3;

/* Far below its fitted range, Bowers-Helgeson's attraction between water and CO2 grows without
 * bound and makes critical points of a thin gas. These must not hide one within the range. */
static bool is_doubtful(const struct model *model, const struct limit_point *point) {
    return model->rule == MIXING_BOWERS_HELGESON && point->T < 623.15;
}

static struct answer find_critical(struct limit *limit, const double *z, double total) {
    if (isnan(total) || !fgx_limit_set_feed(limit, z))
        return (struct answer){.status = FUGAX_STATUS_BAD_INPUT};
    struct answer answer = {.status = FUGAX_STATUS_NONE};
    struct limit_point found;
    fgx_limit_start(limit, FIRST_PACKING, 0);
    while (fgx_limit_advance(limit, LONGEST_STEP)) {
        if (!fgx_limit_critical(limit, &found) || found.P > HIGHEST_PRESSURE)
            continue;
        bool is_final = !is_doubtful(limit->sampler->model, &found);
        if (is_final || answer.status == FUGAX_STATUS_NONE)
            answer = (struct answer){
                .status = found.status, .T = found.T, .P = found.P, .V = found.V * total};
        if (is_final)
            break;
    }
    return answer;
}

static void solve_chunk(const fugax_fluid *fluid, const struct request *request, size_t begin,
                        size_t end, fugax_error *error) {
    struct sampler sampler;
    struct limit *limit =
        fgx_sampler_init(&sampler, fluid, FUGAX_BLOCK) ? fgx_limit_create(&sampler) : NULL;
    for (size_t cell = begin; limit && cell < end; cell++) {
        double z[FUGAX_MAX_COMPONENTS];
        struct answer answer = find_critical(limit, z, fgx_read_feed(request, cell, z));
        fgx_write_answer(request, cell, &answer);
    }
    *error = sampler.error;
    free(limit);
    fgx_sampler_release(&sampler);
}

fugax_code fugax_critical(const fugax_fluid *fluid, size_t cells, const fugax_input *inputs,
                          size_t input_count, const fugax_output *outputs, size_t output_count,
                          uint8_t *status, const fugax_options *options, fugax_error *error) {
    struct request request;
    struct output resolved[MAX_OUTPUTS];
    fugax_code code = fgx_resolve(
        &(struct call){fluid, cells, inputs, input_count, outputs, output_count, status, options},
        FUGAX_TASK_CRITICAL, &request, resolved, error);
    if (code == FUGAX_OK)
        code = fgx_require_one_equation(request.model, "critical point", error);
    return code != FUGAX_OK ? code : fgx_solve_chunks(fluid, &request, CHUNK, solve_chunk, error);
}
