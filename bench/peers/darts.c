/* open-darts-flash has a Python entry only, so darts.py runs it in a process of its own. Messages
 * are doubles: the problem once, then orders of a kind and a range of cells. */
#include "peer.h"
#include "run.h"

#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

enum order { ORDER_SOLVE, ORDER_IDLE, ORDER_ANSWER };

static int channel;
static size_t width;

static void send_numbers(const double *numbers, size_t count) {
    if (send(channel, numbers, count * sizeof *numbers, MSG_NOSIGNAL) < 0) {
        fail("open-darts-flash has stopped");
    }
}

static bool receive_numbers(double *numbers, size_t count) {
    size_t bytes = count * sizeof *numbers;
    return recv(channel, numbers, bytes, MSG_WAITALL) == (ssize_t)bytes;
}

static void give_order(enum order order, size_t first, size_t end, double *reply,
                       size_t reply_count) {
    const double message[] = {order, (double)first, (double)end};
    send_numbers(message, COUNT_OF(message));
    if (!receive_numbers(reply, reply_count)) {
        fail("open-darts-flash has stopped");
    }
}

/* The process gets the other end of the channel as its standard input. */
static bool start(const char *python) {
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends) != 0) {
        return false;
    }
    channel = ends[0];
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDIN_FILENO);
    posix_spawn_file_actions_addclose(&actions, channel);
    char *arguments[] = {strdup(python), "-m", "bench.peers.darts", NULL};
    pid_t process = 0;
    int error = posix_spawn(&process, python, &actions, NULL, arguments, environ);
    free(arguments[0]);
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    double ready = 0;
    return error == 0 && receive_numbers(&ready, 1);
}

static const char *open_darts(const char *python, const struct problem *problem) {
    if (problem->task != PEER_LNPHI && problem->task != PEER_FLASH) {
        return problem->task == PEER_JACOBIAN ? "its Python entry has no lnphi_n"
                                              : "it has no solver for phase boundaries";
    }
    if (!start(python)) {
        return "its Python process did not start";
    }
    size_t n = problem->components;
    bool srk = strcmp(problem->eos, "SRK") == 0;
    const double header[] = {problem->task == PEER_FLASH, srk, (double)n, (double)problem->cells};
    width = problem->width;
    send_numbers(header, COUNT_OF(header));
    send_numbers(problem->Tc, n);
    send_numbers(problem->Pc, n);
    send_numbers(srk ? problem->omega : problem->omega_pr78, n);
    send_numbers(problem->molar_mass, n);
    send_numbers(problem->kij, n * n);
    send_numbers(problem->P, problem->cells);
    send_numbers(problem->T, problem->cells);
    send_numbers(problem->x, problem->cells * n);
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
