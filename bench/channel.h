/* A Python module in a process of its own, which exchanges doubles with us: see channel.py. */
#ifndef BENCH_CHANNEL_H
#define BENCH_CHANNEL_H

#include "run.h"

struct channel {
    const char *module;
    int socket;
};

/* Runs `python -m module argument`, and waits until it is ready. The argument may be NULL. */
bool channel_open(struct channel *channel, const char *python, const char *module,
                  const char *argument);

void channel_send(const struct channel *channel, const double *numbers, size_t count);
void channel_receive(const struct channel *channel, double *numbers, size_t count);

#endif
