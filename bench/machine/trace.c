/* Exact instruction counts from single-stepping a child process. Unlike an emulator this follows
 * AVX-512, and unlike hardware counters it works in a virtual machine. */
#include "machine.h"

#if defined(__x86_64__) && defined(__linux__)

#include <inttypes.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ptrace.h>
#include <sys/user.h>
#include <sys/wait.h>
#include <unistd.h>

/* No instruction is longer. */
enum { CODE_BYTES = 16 };

static int next_stop(pid_t child) {
    int status = 0;
    return waitpid(child, &status, 0) == child && WIFSTOPPED(status) ? WSTOPSIG(status) : 0;
}

/* Returns the count of the instruction at `address`. */
static json_t *counter_of(json_t *counters, pid_t child, unsigned long long address) {
    char key[LABEL_SIZE];
    (void)snprintf(key, sizeof key, "%llx", address);
    json_t *entry = json_object_get(counters, key);
    if (entry == NULL) {
        char code[2 * CODE_BYTES + 1];
        for (size_t at = 0; at < CODE_BYTES; at += sizeof(long)) {
            uint64_t word = (uint64_t)ptrace(PTRACE_PEEKTEXT, child, address + at, NULL);
            (void)snprintf(code + 2 * at, 2 * sizeof word + 1, "%016" PRIx64,
                           __builtin_bswap64(word));
        }
        entry = json_pack("[si]", code, 0);
        json_object_set_new(counters, key, entry);
    }
    return json_array_get(entry, 1);
}

/* From address to [code, count]; NULL unless the child reaches its second SIGSTOP. */
static json_t *step_through(pid_t child) {
    json_t *counters = json_object();
    unsigned long long previous = 0;
    int stop = SIGTRAP;
    while (stop == SIGTRAP) {
        struct user_regs_struct registers;
        if (ptrace(PTRACE_GETREGS, child, NULL, &registers) != 0 ||
            ptrace(PTRACE_SINGLESTEP, child, NULL, NULL) != 0) {
            break;
        }
        stop = next_stop(child);
        if (registers.rip != previous) { /* a string instruction stops at every element */
            json_t *counter = counter_of(counters, child, registers.rip);
            json_integer_set(counter, json_integer_value(counter) + 1);
        }
        previous = registers.rip;
    }
    if (stop != SIGSTOP) {
        json_decref(counters);
        return NULL;
    }
    return counters;
}

void count_instructions(const struct run *run, json_t *record, struct call *call) {
    if (!run->settings.count_instructions) {
        return;
    }
    pid_t child = fork();
    if (child == 0) {
        if (ptrace(PTRACE_TRACEME, 0, NULL, NULL) == 0) {
            (void)raise(SIGSTOP);
            call_make(call);
            (void)raise(SIGSTOP);
        }
        _exit(EXIT_SUCCESS);
    }
    if (child < 0 || next_stop(child) != SIGSTOP) {
        return;
    }
    json_t *counters = step_through(child);
    (void)kill(child, SIGKILL);
    (void)next_stop(child);
    if (counters != NULL) {
        json_object_set_new(section(record, "trace"), "instructions", counters);
        set_count(section(record, "trace"), "cells", call->cells);
    }
}

#else

void count_instructions(const struct run *run, json_t *record, struct call *call) {
    (void)run;
    (void)record;
    (void)call;
}

#endif
