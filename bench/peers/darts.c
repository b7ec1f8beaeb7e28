/* open-darts-flash has a Python entry only, so darts.py runs it in a process of its own. Messages
 * are doubles: the problem once, then orders of a kind and a range of cells. */
#include "channel.h"
#include "peer.h"

#include <string.h>

enum order { ORDER_SOLVE, ORDER_IDLE, ORDER_ANSWER };

static struct channel channel;
static size_t width;

static void give_order(enum order order, size_t first, size_t end, double *reply,
                       size_t reply_count) {
    const double message[] = {order, (double)first, (double)end};
    channel_send(&channel, message, COUNT_OF(message));
    channel_receive(&channel, reply, reply_count);
}

static const char *open_darts(const char *python, const struct problem *problem) {
    if (problem->task == PEER_JACOBIAN) {
        return "its Python entry has no lnphi_n";
    }
    if (problem->task == PEER_BUBBLE || problem->task == PEER_ENVELOPE) {
        return "it has no solver for phase boundaries";
    }
    if (problem->task >= PEER_PH) {
        return "it is set up for given P and T only";
    }
    if (!channel_open(&channel, python, "bench.peers.darts", NULL)) {
        return "its Python process did not start";
    }
    size_t n = problem->components;
    bool srk = strcmp(problem->eos, "SRK") == 0;
    double phases = problem->task == PEER_LNPHI ? 1 : problem->task == PEER_FLASH ? 2 : 3;
    const double header[] = {phases, srk, (double)n, (double)problem->cells};
    width = problem->width;
    channel_send(&channel, header, COUNT_OF(header));
    channel_send(&channel, problem->Tc, n);
    channel_send(&channel, problem->Pc, n);
    channel_send(&channel, srk ? problem->omega : problem->omega_pr78, n);
    channel_send(&channel, problem->molar_mass, n);
    channel_send(&channel, problem->kij, n * n);
    channel_send(&channel, problem->P, problem->cells);
    channel_send(&channel, problem->T, problem->cells);
    channel_send(&channel, problem->x, problem->cells * n);
    return NULL;
}

static void solve(size_t first, size_t end, double *answers) {
    give_order(ORDER_SOLVE, first, end, answers, 1);
}

static void finish(size_t cells, double *answers) {
    give_order(ORDER_ANSWER, 0, cells, answers, cells * width);
}

static void idle(size_t cells) {
    double done = 0;
    give_order(ORDER_IDLE, 0, cells, &done, 1);
}

const struct peer darts_peer = {open_darts, solve, finish, idle};
