/* Reads, computes and writes cells, a chunk at a time. */
#include "cli/report.h"
#include "cli/results/results.h"
#include "cli/team.h"
#include "commands.h"
#include "progress.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    CHUNK_VALUES = 1 << 21, /* 16 MB */
    MOST_CHUNK_CELLS = 1 << 16,
    LEAST_CHUNK_CELLS = 1 << 10,
    CHUNKS_PER_RANK = 128 /* enough to even out their costs */
};

typedef fugax_code task_function(const fugax_fluid *, size_t, const fugax_input *, size_t,
                                 const fugax_output *, size_t, uint8_t *, const fugax_options *,
                                 fugax_error *);

static task_function *const tasks[] = {fugax_eval, fugax_flash, fugax_stability, fugax_saturation,
                                       fugax_critical};

struct batch {
    const struct options *options;
    const fugax_fluid *fluid;
    struct names output_names;
    struct states states;
    struct results results;
    struct progress progress;
    struct chunk chunk;
    size_t capacity;                 /* cells in a chunk */
    size_t input_count;              /* of the fields */
    fugax_input inputs[NO_QUANTITY]; /* those, and perhaps a guess */
    size_t guess_count;
    fugax_output *outputs; /* by field */
    double *values;        /* what the outputs point into */
    size_t room;           /* for the outputs of one cell */
};

/* P and T are left out later if they are given. */
static void list_flash_outputs(const struct batch *batch, struct names *names) {
    static const char *const properties[] = {"fraction", "Z", "density", "x"};
    const fugax_fluid *fluid = batch->fluid;
    names_add_list(names, "P,T,phases");
    for (size_t i = 0; i < COUNT(properties); i++) {
        const char *phase = NULL;
        for (size_t k = 0; (phase = fugax_fluid_phase(fluid, batch->options->cells.max_phases, k));
             k++) {
            char name[FUGAX_NAME_SIZE];
            fugax_output_info info = {.size = sizeof info};
            (void)snprintf(name, sizeof name, "%s.%s", phase, properties[i]);
            if (fugax_describe(fluid, FUGAX_TASK_FLASH, name, &info, NULL) != FUGAX_ERROR_MISSING) {
                names_add(names, name);
            }
        }
    }
}

static void list_outputs(struct batch *batch) {
    static const char *const defaults[] = {[STABILITY] = "stable,tpd,trial.x",
                                           [SATURATION] = "P,T,kind,incipient.x",
                                           [CRITICAL] = "T,P,V"};
    const struct names *asked = &batch->options->outputs;
    for (size_t k = 0; k < asked->count; k++) {
        const char *name = asked->items[k];
        if (strcmp(name, "status") != 0 && !names_contain(&batch->output_names, name)) {
            names_add(&batch->output_names, name);
        }
    }
    if (!asked->count && batch->options->command == FLASH) {
        list_flash_outputs(batch, &batch->output_names);
    } else if (!asked->count) {
        names_add_list(&batch->output_names, defaults[batch->options->command]);
    }
}

static bool add_input(struct batch *batch, enum quantity quantity) {
    const char *name = quantities[quantity].input;
    bool is_uniform = quantity == AMOUNT && !batch->states.amounts_vary;
    batch->inputs[batch->input_count] =
        fugax_in(name, NULL, is_uniform ? FUGAX_UNIFORM : FUGAX_BY_CELL);
    struct field *field = &batch->results.fields[batch->input_count++];
    *field = (struct field){.name = quantities[quantity].result,
                            .info.size = sizeof field->info,
                            .is_input = true,
                            .is_uniform = is_uniform};
    fugax_error error;
    fugax_task task = (fugax_task)batch->options->command;
    return succeeded(fugax_describe_input(batch->fluid, task, name, &field->info, &error), &error);
}

static bool is_given(const struct batch *batch, enum quantity quantity) {
    return quantity == AMOUNT ||
           (batch->states.has[quantity] && (quantity != SALT || takes_salinity(batch->fluid)));
}

static bool is_input(const struct batch *batch, const char *name) {
    for (size_t k = 0; k < batch->input_count; k++) {
        if (!strcmp(name, batch->results.fields[k].name)) {
            return true;
        }
    }
    return false;
}

static bool list_fields(struct batch *batch) {
    const struct names *names = &batch->output_names;
    struct results *results = &batch->results;
    results->fields = allocate(COUNT(batch->inputs) + names->count, sizeof *results->fields);
    for (enum quantity k = 0; k <= AMOUNT; k++) {
        if (is_given(batch, k) && !add_input(batch, k)) {
            return false;
        }
    }
    results->field_count = batch->input_count;
    bool has_viscosity = false;
    for (size_t k = 0; k < names->count; k++) {
        if (is_input(batch, names->items[k])) {
            continue;
        }
        struct field *field = &results->fields[results->field_count++];
        *field = (struct field){.name = names->items[k], .info.size = sizeof field->info};
        fugax_error error;
        fugax_task task = (fugax_task)batch->options->command;
        if (!succeeded(fugax_describe(batch->fluid, task, field->name, &field->info, &error),
                       &error)) {
            return false;
        }
        has_viscosity |= strstr(field->name, "viscosity") != NULL;
    }
    if (has_viscosity && fugax_fluid_viscosity_warning(batch->fluid)) {
        warn("%s", fugax_fluid_viscosity_warning(batch->fluid));
    }
    return true;
}

static void allocate_chunk(struct batch *batch) {
    const struct results *results = &batch->results;
    size_t entries = 0;
    size_t widest = 0;
    for (size_t k = batch->input_count; k < results->field_count; k++) {
        entries += results->fields[k].info.entries;
        widest = larger(widest, results->fields[k].info.entries);
    }
    size_t per_cell = entries + COUNT(batch->inputs) + 3 * fugax_fluid_components(batch->fluid) +
                      batch->states.text_columns.count + batch->states.text_size / sizeof(double);
    size_t capacity = MOST_CHUNK_CELLS;
    if (team_size() > 1) {
        capacity = smaller(capacity, larger(results->grid.cells / team_size() / CHUNKS_PER_RANK,
                                            LEAST_CHUNK_CELLS));
    }
    capacity = larger(smaller(capacity, CHUNK_VALUES / per_cell), 1);
    batch->capacity = capacity - (capacity > FUGAX_BLOCK ? capacity % FUGAX_BLOCK : 0);
    batch->room = smaller(entries, larger(widest, CHUNK_VALUES));
    batch->values = allocate(batch->capacity * batch->room, sizeof(double));
    batch->outputs = allocate(results->field_count, sizeof *batch->outputs);
    batch->chunk = make_chunk(&batch->states, batch->capacity);
}

static void connect_inputs(struct batch *batch) {
    const struct states *states = &batch->states;
    const double *amounts = states->amounts_vary ? batch->chunk.n : states->feed;
    size_t count = 0;
    for (enum quantity k = 0; k <= AMOUNT; k++) {
        if (is_given(batch, k)) {
            batch->inputs[count].data = k == AMOUNT ? amounts : batch->chunk.state[k];
            batch->results.fields[count].data = batch->inputs[count].data;
            count++;
        }
    }
    batch->guess_count = states->in_file[K_VALUE] || batch->options->K_values;
    batch->inputs[count] = states->in_file[K_VALUE] ? fugax_in("K", batch->chunk.K, FUGAX_BY_CELL)
                                                    : fugax_in("K", states->K, FUGAX_UNIFORM);
}

/* Gives memory to the outputs from `from` on, and returns the first for which none is left. */
static size_t connect_outputs(struct batch *batch, size_t from) {
    size_t to = from;
    for (size_t used = 0; to < batch->results.field_count; to++) {
        struct field *field = &batch->results.fields[to];
        if (used + field->info.entries > batch->room) {
            break;
        }
        double *data = batch->values + used * batch->capacity;
        field->data = data;
        batch->outputs[to] = fugax_out(field->name, data, FUGAX_BY_CELL);
        used += field->info.entries;
    }
    return to;
}

static bool compute(struct batch *batch, size_t cells, size_t from, size_t to) {
    fugax_error error;

    return succeeded(tasks[batch->options->command](
                         batch->fluid, cells, batch->inputs,
                         batch->input_count + batch->guess_count, batch->outputs + from, to - from,
                         batch->chunk.status, &batch->options->cells, &error),
                     &error);
}

/* Outputs too wide to hold together, even for one cell, are computed in turns. */
static bool process_chunk(struct batch *batch) {
    struct results *results = &batch->results;
    size_t from = batch->input_count;
    do {
        size_t to = connect_outputs(batch, from);
        if (!compute(batch, batch->chunk.cells, from, to) ||
            !results->write(results, &batch->chunk, from == batch->input_count ? 0 : from, to)) {
            return false;
        }
        from = to;
    } while (from < results->field_count);
    count_statuses(&batch->progress, batch->chunk.status, batch->chunk.cells);
    return true;
}

/* Each round deals a chunk to every process. The deal starts elsewhere in each round, by the
 * golden ratio, so that a costly region that recurs in every layer does not fall to the same one.
 */
static size_t chunk_of_round(size_t round) {
    uint64_t phase = (round * UINT64_C(0x9E3779B97F4A7C15)) >> 32U;
    size_t start = (size_t)((phase * team_size()) >> 32U);
    return round * team_size() + (start + team_rank()) % team_size();
}

static bool read_chunk(struct batch *batch, size_t round) {
    struct chunk *chunk = &batch->chunk;
    chunk->first =
        team_size() > 1 ? chunk_of_round(round) * batch->capacity : chunk->first + chunk->cells;
    chunk->cells = batch->capacity;
    return read_states(&batch->states, chunk);
}

static void process_chunks(struct batch *batch) {
    uint64_t done = 0;
    struct team_news news = {0};
    for (size_t round = 1; !news.failed && batch->chunk.cells && process_chunk(batch); round++) {
        done += batch->chunk.cells;
        news = team_poll(done, true);
        show_progress(&batch->progress, news.cells_done, &batch->results.grid);
        if (!read_chunk(batch, round)) {
            break;
        }
    }
    do {
        news = team_poll(done, false);
        show_progress(&batch->progress, news.cells_done, &batch->results.grid);
    } while (news.working);
    erase_progress(&batch->progress);
}

/* Finds what is wrong with the request or the first states before anything is written. */
static bool prepare(struct batch *batch) {
    list_outputs(batch);
    if (!open_states(&batch->states, batch->options, batch->fluid)) {
        return false;
    }
    batch->results.grid = batch->states.grid;
    if (team_size() > 1 &&
        !(batch->states.grid.is_known && is_hdf5_name(batch->options->output_path))) {
        return fail(EXIT_USAGE, "several ranks need states from an HDF5 file or from options, and "
                                "an HDF5 output, as in -o out.h5");
    }
    if (!list_fields(batch)) {
        return false;
    }
    allocate_chunk(batch);
    connect_inputs(batch);
    return compute(batch, 0, batch->input_count, connect_outputs(batch, batch->input_count)) &&
           read_chunk(batch, 0);
}

bool run_batch(const struct options *options, const fugax_fluid *fluid) {
    struct batch batch = {.options = options, .fluid = fluid, .progress = start_progress(options)};
    batch.results = (struct results){.options = options, .fluid = fluid, .states = &batch.states};
    (void)prepare(&batch);
    if (team_is_well()) {
        (void)open_results(&batch.results);
        if (team_is_well()) {
            process_chunks(&batch);
        }
        (void)close_results(&batch.results);
    }
    if (team_is_well()) {
        warn_of_unlikely_values(&batch.states);
        team_sum(batch.progress.counts, STATUS_COUNT);
        print_counts(&batch.progress, options);
    }
    close_states(&batch.states);
    free_chunk(&batch.chunk);
    free(batch.values);
    free(batch.outputs);
    free(batch.results.fields);
    names_free(&batch.output_names);
    return has_failed_cells(&batch.progress);
}
