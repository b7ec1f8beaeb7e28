#include "hints.h"

#include "cli/report.h"
#include "cli/team.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Two blocks of a chunk are sampled, and a further one for so many cells: 0.2 % of a large run. */
enum { CELLS_PER_BLOCK = 4096, MAX_SAMPLE = 16 * FUGAX_BLOCK };

static const double same_point = 1e-6; /* relative: far above the solver's tolerance */

struct sample {
    size_t cells;
    size_t places[MAX_SAMPLE];
    size_t input_count;
    fugax_input inputs[NO_QUANTITY];
    double *values;
};

/* By the golden ratio, so that the cells do not line up in a grid. */
static size_t spread(size_t index, size_t count) {
    return (size_t)(fmod((double)index * 0.6180339887498949, 1) * (double)count);
}

static void pick_cells(struct sample *sample, const struct chunk *chunk) {
    size_t wanted = smaller(FUGAX_BLOCK * (2 + chunk->cells / CELLS_PER_BLOCK), MAX_SAMPLE);
    size_t unanswered = 0;
    for (size_t cell = 0; cell < chunk->cells && unanswered < wanted / 4; cell++) {
        if (chunk->status[cell] == FUGAX_STATUS_NONE && chunk->cells > wanted) {
            sample->places[unanswered++] = cell;
        }
    }
    sample->cells = smaller(wanted, chunk->cells);
    for (size_t k = unanswered; k < sample->cells; k++) {
        sample->places[k] = chunk->cells > wanted ? spread(k, chunk->cells) : k;
    }
}

static void gather(struct sample *sample, const fugax_input *inputs, size_t components) {
    sample->values = allocate(sample->input_count * sample->cells * components, sizeof(double));
    for (size_t i = 0; i < sample->input_count; i++) {
        double *values = sample->values + i * sample->cells * components;
        size_t entries = strcmp(inputs[i].name, "n") ? 1 : components;
        sample->inputs[i] = inputs[i];
        for (size_t k = 0; inputs[i].layout == FUGAX_BY_CELL && k < sample->cells; k++) {
            memcpy(values + k * entries, inputs[i].data + sample->places[k] * entries,
                   entries * sizeof *values);
            sample->inputs[i].data = values;
        }
    }
}

/* Two outputs for each cell of the sample. They are NaN if the call fails. */
static void run_sample(const struct hints *hints, const struct sample *sample, size_t max_phases,
                       double values[2][MAX_SAMPLE]) {
    bool is_flash = hints->options->command == FLASH;
    fugax_options options = hints->options->cells;
    options.max_phases = max_phases;
    options.threads = 1;
    fugax_output outputs[] = {
        fugax_out(is_flash ? "phases" : "P", values[0], FUGAX_BY_CELL),
        fugax_out(is_flash ? "vapor.fraction" : "T", values[1], FUGAX_BY_CELL)};
    if ((is_flash ? fugax_flash : fugax_saturation)(hints->fluid, sample->cells, sample->inputs,
                                                    sample->input_count, outputs, COUNT(outputs),
                                                    NULL, &options, NULL) != FUGAX_OK) {
        for (size_t k = 0; k < sample->cells; k++) {
            values[0][k] = values[1][k] = NAN;
        }
    }
}

static bool has_phase(const fugax_fluid *fluid, size_t max_phases, const char *name) {
    for (size_t k = 0; fugax_fluid_phase(fluid, max_phases, k); k++) {
        if (!strcmp(fugax_fluid_phase(fluid, max_phases, k), name)) {
            return true;
        }
    }
    return false;
}

static bool is_worth_sampling(const struct hints *hints) {
    const struct options *options = hints->options;
    if (options->quiet || options->cells.max_phases > 2 ||
        fugax_fluid_components(hints->fluid) < 2) {
        return false;
    }
    return options->command == FLASH
               ? !hints->found[TWO_LIQUIDS]
               : options->command == SATURATION && !hints->found[POINT_BEHIND_WATER] &&
                     has_phase(hints->fluid, 3, "aqueous");
}

void sample_chunk(struct hints *hints, const fugax_input *inputs, size_t input_count,
                  const struct chunk *chunk) {
    if (!is_worth_sampling(hints)) {
        return;
    }
    struct sample sample = {.input_count = input_count};
    double two[2][MAX_SAMPLE];
    double three[2][MAX_SAMPLE];
    pick_cells(&sample, chunk);
    gather(&sample, inputs, fugax_fluid_components(hints->fluid));
    run_sample(hints, &sample, 2, two);
    run_sample(hints, &sample, 3, three);
    for (size_t k = 0; k < sample.cells; k++) {
        if (hints->options->command == FLASH) {
            hints->found[TWO_LIQUIDS] += two[0][k] == 2 && two[1][k] > 0 && three[1][k] == 0;
        } else if (three[0][k] > 0) {
            double gap = fabs(two[0][k] / three[0][k] - 1) + fabs(two[1][k] / three[1][k] - 1);
            hints->found[POINT_BEHIND_WATER] += !(gap < same_point);
        }
    }
    free(sample.values);
}

void print_hints(struct hints *hints, const struct progress *progress) {
    const struct options *options = hints->options;
    size_t max_phases = larger(options->cells.max_phases, 2);
    team_sum(hints->found, FINDINGS);
    if (options->quiet) {
        return;
    }
    bool takes_more = options->command == FLASH || options->command == SATURATION;
    if (progress->counts[FUGAX_STATUS_THIRD_PHASE] && takes_more && max_phases < FUGAX_MAX_PHASES) {
        hint("third_phase means that there are more than %zu phases; --max-phases %zu finds them",
             max_phases, max_phases + 1);
    }
    if (hints->found[TWO_LIQUIDS]) {
        hint("where there are two liquids and no gas, one of them is listed as \"vapor\"; "
             "--max-phases 3 names them liquid, liquid2 or aqueous");
    }
    if (hints->found[POINT_BEHIND_WATER]) {
        hint("water separates first, and hides the bubble or dew point of the rest; --max-phases 3 "
             "finds that point beside the water");
    }
}
