#include "channel.h"

#include <spawn.h>
#include <sys/socket.h>
#include <unistd.h>

static bool receive(const struct channel *channel, double *numbers, size_t count) {
    size_t bytes = count * sizeof *numbers;
    return recv(channel->socket, numbers, bytes, MSG_WAITALL) == (ssize_t)bytes;
}

/* The process gets the other end of the channel as its standard input. */
bool channel_open(struct channel *channel, const char *python, const char *module,
                  const char *argument) {
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends) != 0) {
        return false;
    }
    *channel = (struct channel){module, ends[0]};
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDIN_FILENO);
    posix_spawn_file_actions_addclose(&actions, ends[0]);
    const char *arguments[] = {python, "-m", module, argument, NULL};
    pid_t process = 0;
    int error = posix_spawn(&process, python, &actions, NULL, (char **)(void *)arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    double ready = 0;
    return error == 0 && receive(channel, &ready, 1);
}

void channel_send(const struct channel *channel, const double *numbers, size_t count) {
    if (send(channel->socket, numbers, count * sizeof *numbers, MSG_NOSIGNAL) < 0) {
        fail("%s has stopped", channel->module);
    }
}

void channel_receive(const struct channel *channel, double *numbers, size_t count) {
    if (!receive(channel, numbers, count)) {
        fail("%s has stopped", channel->module);
    }
}
