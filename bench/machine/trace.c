/* Exact instruction counts from the CPU's trap flag, which raises SIGTRAP after every instruction.
 * Unlike an emulator this follows AVX-512, and unlike hardware counters it works in a virtual
 * machine. */
#include "machine.h"

#if defined(__x86_64__) && defined(__linux__)

#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <ucontext.h>
#include <x86intrin.h>

enum { TRAP_FLAG = 0x100, LONGEST_INSTRUCTION = 15 };

/* More than there are instructions in the library. */
enum { SLOTS = 1 << 21 };

/* A hash table by address, and the instruction that was seen last. */
static struct slot {
    const unsigned char *code;
    size_t count;
} * slots;
static const unsigned char *previous;

static void count_step(int signal, siginfo_t *info, void *context) {
    (void)signal;
    (void)info;
    const unsigned char *code = NULL;
    memcpy(&code, &((ucontext_t *)context)->uc_mcontext.gregs[REG_RIP], sizeof code);
    if (code == previous) { /* a string instruction traps at every element */
        return;
    }
    previous = code;
    size_t index = (uintptr_t)code * 2654435761U % SLOTS;
    while (slots[index].code != NULL && slots[index].code != code) {
        index = (index + 1) % SLOTS;
    }
    slots[index].code = code;
    slots[index].count++;
}

static json_t *code_and_count(struct slot slot) {
    char text[2 * LONGEST_INSTRUCTION + 1];
    for (size_t i = 0; i < LONGEST_INSTRUCTION; i++) {
        (void)snprintf(text + 2 * i, 3, "%02x", slot.code[i]);
    }
    return json_pack("[sI]", text, (json_int_t)slot.count);
}

void count_instructions(const struct run *run, json_t *record, struct call *call) {
    struct sigaction action = {.sa_sigaction = count_step, .sa_flags = SA_SIGINFO};
    if (!run->settings.count_instructions || sigaction(SIGTRAP, &action, NULL) != 0) {
        return;
    }
    slots = allocate(SLOTS, sizeof *slots);
    __writeeflags(__readeflags() | TRAP_FLAG);
    call_make(call);
    __writeeflags(__readeflags() & ~(unsigned long long)TRAP_FLAG);

    json_t *instructions = json_array();
    for (size_t i = 0; i < SLOTS; i++) {
        if (slots[i].count > 0) {
            json_array_append_new(instructions, code_and_count(slots[i]));
        }
    }
    if (json_array_size(instructions) > 0) {
        json_object_set(section(record, "trace"), "instructions", instructions);
        set_count(section(record, "trace"), "cells", call->cells);
    }
    json_decref(instructions);
}

#else

void count_instructions(const struct run *run, json_t *record, struct call *call) {
    (void)run;
    (void)record;
    (void)call;
}

#endif
