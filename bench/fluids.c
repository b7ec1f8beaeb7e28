#include "fluids.h"

#include <math.h>
#include <stdio.h>

static fugax_fluid *load(const char *option, const char *path, fugax_isa isa) {
    if (path == NULL) {
        fail("this case needs %s", option);
    }
    fugax_fluid_options options = {.size = sizeof options, .isa = isa};
    fugax_fluid *fluid = NULL;
    fugax_error error;
    if (fugax_fluid_load(path, &options, &fluid, &error) != FUGAX_OK) {
        fail("%s", error.message);
    }
    return fluid;
}

fugax_fluid *load_fluid(const struct settings *settings, fugax_isa isa) {
    return load("--fluid", settings->fluid, isa);
}

fugax_fluid *load_baseline(const struct settings *settings) {
    return load("--baseline", settings->baseline, settings->isa);
}

double *feed_of(const fugax_fluid *fluid) {
    size_t count = fugax_fluid_components(fluid);
    const double *given = fugax_fluid_values(fluid, "feed");
    double *feed = allocate(count, sizeof *feed);
    double total = 0;
    for (size_t i = 0; i < count; i++) {
        feed[i] = given != NULL ? given[i] : 1;
        total += feed[i];
    }
    for (size_t i = 0; i < count; i++) {
        feed[i] /= total;
    }
    return feed;
}

fugax_fluid_arrays basic_arrays(const fugax_fluid *fluid) {
    size_t count = fugax_fluid_components(fluid);
    const char **names = allocate(count, sizeof *names);
    for (size_t i = 0; i < count; i++) {
        names[i] = fugax_fluid_name(fluid, i);
    }
    return (fugax_fluid_arrays){.size = sizeof(fugax_fluid_arrays),
                                .eos = fugax_fluid_eos(fluid),
                                .components = count,
                                .names = names,
                                .Tc = fugax_fluid_values(fluid, "Tc"),
                                .Pc = fugax_fluid_values(fluid, "Pc"),
                                .omega = fugax_fluid_values(fluid, "omega"),
                                .molar_mass = fugax_fluid_values(fluid, "molar_mass"),
                                .feed = feed_of(fluid)};
}

fugax_fluid *create_fluid(const fugax_fluid_arrays *arrays, fugax_isa isa) {
    fugax_fluid_options options = {.size = sizeof options, .isa = isa};
    fugax_fluid *fluid = NULL;
    fugax_error error;
    if (fugax_fluid_create(arrays, &options, &fluid, &error) != FUGAX_OK) {
        fail("%s", error.message);
    }
    return fluid;
}

static double *evenly_spaced(size_t count, double first, double last) {
    double *values = allocate(count, sizeof *values);
    for (size_t i = 0; i < count; i++) {
        values[i] = first + (last - first) * (double)i / (double)(count - 1);
    }
    return values;
}

fugax_fluid *graded_fluid(size_t count, fugax_isa isa) {
    const char **names = allocate(count, sizeof *names);
    double *kij = allocate(count * count, sizeof *kij);
    for (size_t i = 0; i < count; i++) {
        char *name = allocate(LABEL_SIZE, 1);
        (void)snprintf(name, LABEL_SIZE, "cut%zu", i + 1);
        names[i] = name;
        for (size_t j = 0; j < count; j++) {
            kij[i * count + j] = 0.02 * fabs((double)i - (double)j) / (double)count;
        }
    }
    fugax_fluid_arrays arrays = {.size = sizeof arrays,
                                 .eos = "PR76",
                                 .components = count,
                                 .names = names,
                                 .Tc = evenly_spaced(count, 190.56, 693),
                                 .Pc = evenly_spaced(count, 4.599e6, 1.57e6),
                                 .omega = evenly_spaced(count, 0.011, 0.644),
                                 .kij = kij,
                                 .feed = evenly_spaced(count, 1, 0.1)};
    return create_fluid(&arrays, isa);
}
