#include "run.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { CACHE_LINE = 64 };

void fail(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    (void)vfprintf(stderr, format, arguments);
    va_end(arguments);
    (void)fputc('\n', stderr);
    _Exit(EXIT_FAILURE);
}

void *allocate(size_t count, size_t size) {
    size_t bytes = (count * size / CACHE_LINE + 1) * CACHE_LINE;
    void *memory = aligned_alloc(CACHE_LINE, bytes);
    if (memory == NULL) {
        fail("no memory for %zu bytes", bytes);
    }
    return memset(memory, 0, bytes);
}

json_t *section(json_t *parent, const char *name) {
    if (json_object_get(parent, name) == NULL) {
        json_object_set_new(parent, name, json_object());
    }
    return json_object_get(parent, name);
}

void set_number(json_t *object, const char *name, double value) {
    json_object_set_new(object, name, isfinite(value) ? json_real(value) : json_null());
}

void set_count(json_t *object, const char *name, size_t value) {
    json_object_set_new(object, name, json_integer((json_int_t)value));
}

json_t *run_add(struct run *run, const char *label, work_function *work, void *context,
                size_t cells) {
    if (run->count == MAX_TIMINGS) {
        fail("more than %d timings in one case", MAX_TIMINGS);
    }
    json_t *record = section(section(run->results, "times"), label);
    run->timings[run->count] = (struct timing){.work = work, .context = context};
    run->records[run->count] = record;
    run->cells[run->count] = cells;
    run->count++;
    return record;
}

void run_time(struct run *run) {
    time_in_turn(run->timings, run->count, run->settings.rounds, run->settings.seconds);
    for (size_t i = 0; i < run->count; i++) {
        double scale = 1e9 / (double)run->cells[i];
        set_number(run->records[i], "ns", run->timings[i].median * scale);
        set_number(run->records[i], "least_ns", run->timings[i].least * scale);
        set_number(run->records[i], "most_ns", run->timings[i].most * scale);
        set_count(run->records[i], "cells", run->cells[i]);
    }
    run->count = 0;
}
