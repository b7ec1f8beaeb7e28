/* Prints the API for api.py, which writes declarations.h from the headers. */
#include <fugax/fugax.h>
#include <stdio.h>

/* Soreide-Whitson has every phase, and the built-in table every constant. */
static const char *const fluid_text =
    "{\"eos\": \"SW\", \"salinity\": 1, \"components\": [\"H2O\", \"CO2\", \"C1\"]}";

static void print_outputs(const fugax_fluid *fluid, fugax_task task, const char *task_name) {
    char name[FUGAX_NAME_SIZE];
    for (size_t index = 0; fugax_every_output_name(task, index, name); index++) {
        fugax_output_info info = {.size = sizeof info};
        printf("output %s %s\n", task_name, name);
        if (fugax_describe(fluid, task, name, &info, NULL) != FUGAX_OK)
            continue;
        printf("shape %s %s: rank %zu%s, in %s\n", task_name, name, info.rank,
               info.packed_entries ? ", symmetric" : "", info.unit);
        for (size_t code = 0; info.labels && info.labels[code]; code++)
            printf("label %s %s: %zu %s\n", task_name, name, code, info.labels[code]);
    }
}

static void print_inputs(const fugax_fluid *fluid, fugax_task task, const char *task_name) {
    for (size_t index = 0; fugax_input_name(task, index); index++) {
        const char *name = fugax_input_name(task, index);
        fugax_output_info info = {.size = sizeof info};
        if (fugax_describe_input(fluid, task, name, &info, NULL) == FUGAX_OK)
            printf("input %s %s: rank %zu, in %s\n", task_name, name, info.rank, info.unit);
    }
}

int main(void) {
#include "declarations.h"
    for (int code = 0; fugax_status_name(code); code++)
        printf("name of status %d: %s\n", code, fugax_status_name(code));
    for (int code = 0; fugax_kind_name(code); code++)
        printf("name of kind %d: %s\n", code, fugax_kind_name(code));
    for (int code = 0; fugax_isa_name((fugax_isa)code); code++)
        printf("name of isa %d: %s\n", code, fugax_isa_name((fugax_isa)code));

    fugax_fluid *fluid;
    if (fugax_fluid_parse(fluid_text, NULL, &fluid, NULL) != FUGAX_OK)
        return 1;
    const char *const tasks[] = {"eval", "flash", "stability", "saturation", "critical"};
    for (size_t task = 0; task < sizeof tasks / sizeof *tasks; task++) {
        print_inputs(fluid, (fugax_task)task, tasks[task]);
        print_outputs(fluid, (fugax_task)task, tasks[task]);
    }
    fugax_fluid_free(fluid);
    return 0;
}
