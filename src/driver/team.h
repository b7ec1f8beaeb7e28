/* The threads that work on a request, with a workspace each, and the chunks that they take. */
#ifndef FUGAX_DRIVER_TEAM_H
#define FUGAX_DRIVER_TEAM_H

#include "tasks.h"

struct team {
    const struct request *request;
    const struct task_kernels *kernels; /* or else: */
    const struct boundary_solver *solver;
    size_t chunk;   /* the most cells that a thread takes at a time */
    size_t members; /* threads */
    size_t share;   /* bytes from one workspace to the next */
    char *workspaces;
    void *memory;
};

/* Allocates and prepares for about request->cells cells, which must not be 0. The request keeps
 * its address from here on. On failure there is nothing to dismiss. */
fugax_code fgx_form_team(const fugax_fluid *fluid, fugax_task task, const struct request *request,
                         struct team *team, fugax_error *error);

/* Computes the cells that the request has now, however many. */
fugax_code fgx_run_team(const struct team *team, fugax_error *error);

void fgx_dismiss_team(const struct team *team);

#endif
