/* A plan with its one workspace, on arrays that stay where they are. */
#ifndef FUGAX_BOUNDARY_PREPARED_H
#define FUGAX_BOUNDARY_PREPARED_H

#include <fugax/plan.h>

#include <stdbool.h>

enum { MOST_PREPARED_INPUTS = 4, MOST_PREPARED_OUTPUTS = 3 * FUGAX_MAX_PHASES };

/* Each list ends at its first entry without a name, or where it is full. */
struct call_lists {
    fugax_input inputs[MOST_PREPARED_INPUTS];
    fugax_output outputs[MOST_PREPARED_OUTPUTS];
};

struct prepared {
    fugax_plan *plan;
    fugax_workspace *workspace;
    const double *inputs[MOST_PREPARED_INPUTS];
    double *outputs[MOST_PREPARED_OUTPUTS];
};

/* `call` starts zeroed. Release it even if this fails. */
bool fgx_prepare(struct prepared *call, const fugax_fluid *fluid, fugax_task task, size_t cells,
                 const struct call_lists *lists, const fugax_options *options, fugax_error *error);
void fgx_prepared_release(struct prepared *call);

/* Once `error` holds a failure, every cell is NOT_CONVERGED, so that all iterations end. */
void fgx_prepared_run(struct prepared *call, size_t cells, uint8_t *status, fugax_error *error);

#endif
