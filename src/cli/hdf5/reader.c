/* States from the datasets at the root of an HDF5 file. */
#include "cli/report.h"
#include "cli/results/results.h"
#include "source.h"

#include <stdlib.h>
#include <string.h>

enum { CACHE_BUDGET = 96 << 20, MAX_OBJECTS = 1 << 14 };

struct hdf5_reader {
    hid_t file;
    struct names objects;
    struct names old_outputs; /* of a result file */
    struct source *sources;   /* one for each object */
    bool *is_text;            /* by object: it is passed through as a CSV column */
};

hid_t hdf5_states_file(const struct states *states) {
    const struct hdf5_reader *reader = states->reader;
    return reader->file;
}

static bool fail_in(const struct states *states, const struct source *source) {
    locate_failure("%s, dataset \"%.80s\"", states->path, source->name);
    return false;
}

static bool is_used(const struct states *states, const struct source *source) {
    return source->columns && states->columns[source->first_column].quantity != NO_QUANTITY;
}

static bool read_format_version(hid_t file) {
    hid_t attribute = H5Aopen(file, FORMAT_ATTRIBUTE, H5P_DEFAULT);
    hid_t space = H5Aget_space(attribute);
    double version = 0;
    if (H5Sget_simple_extent_npoints(space) == 1) {
        (void)H5Aread(attribute, H5T_NATIVE_DOUBLE, &version);
    }
    (void)H5Sclose(space);
    (void)H5Aclose(attribute);
    if (version > FORMAT_VERSION) {
        return fail(EXIT_FILE,
                    "its format is version %g, and this fugax reads up to %d; use a newer one",
                    version, FORMAT_VERSION);
    }
    return version >= 1 || fail(EXIT_FILE, "the attribute " FORMAT_ATTRIBUTE " is not a version");
}

/* A result file tells which datasets are outputs, and which variables were given. */
static bool read_provenance(struct states *states) {
    struct hdf5_reader *reader = states->reader;
    const struct options *options = states->options;
    if (H5Aexists(reader->file, FORMAT_ATTRIBUTE) <= 0) {
        return true;
    }
    struct names command = {0};
    struct names inputs = {0};
    bool ok = read_format_version(reader->file) &&
              read_text_attribute(reader->file, "outputs", &reader->old_outputs) &&
              read_text_attribute(reader->file, "inputs", &inputs) &&
              read_text_attribute(reader->file, "command", &command);
    bool is_open = !options->given && names_contain(&command, command_names[options->command]);
    for (enum quantity k = 0; k < STATE_VARIABLES; k++) {
        is_open &= !options->state[k].count;
    }
    for (enum quantity k = 0; is_open && k < STATE_VARIABLES; k++) {
        states->given |= names_contain(&inputs, quantities[k].result) ? set_of(k) : 0;
    }
    names_free(&command);
    names_free(&inputs);
    return ok;
}

static herr_t list_object(hid_t group, const char *name, const H5L_info_t *link, void *objects) {
    (void)group;
    (void)link;
    names_add(objects, name);
    return ((struct names *)objects)->count > MAX_OBJECTS;
}

static struct column *add_column(struct states *states, struct source *source) {
    states->columns =
        reallocate(states->columns, states->column_count + 1, sizeof *states->columns);
    source->columns++;
    return &states->columns[states->column_count++];
}

/* The last dimension of "n" follows the attribute "components", or else the fluid. */
static bool add_amount_columns(struct states *states, struct source *source) {
    struct names names = {0};
    bool ok = read_text_attribute(source->dataset, "components", &names) &&
              (names.count || read_text_attribute(hdf5_states_file(states), "components", &names));
    size_t count = names.count ? names.count : fugax_fluid_components(states->fluid);
    if (ok && (!source->rank || source->shape[source->rank - 1] != count)) {
        char shape[256];
        describe_shape(source, shape, sizeof shape);
        ok = fail(EXIT_FILE, "its shape is %s, but must end with the %zu components", shape, count);
    }
    for (size_t k = 0; ok && k < count; k++) {
        const char *name = names.count ? names.items[k] : fugax_fluid_name(states->fluid, k);
        int component = fugax_fluid_find(states->fluid, name);
        ok = component >= 0 || fail(EXIT_FILE, "the fluid has no component \"%.80s\"", name);
        *add_column(states, source) =
            (struct column){copy_string(name), AMOUNT, (size_t)component, NULL, ""};
    }
    source->grid_rank -= ok;
    names_free(&names);
    return ok;
}

static bool read_units(struct states *states, const struct source *source) {
    if (source->kind != H5T_FLOAT && source->kind != H5T_INTEGER) {
        return fail(EXIT_FILE, "it does not hold numbers");
    }
    if (H5Aexists(source->dataset, "scale_factor") > 0 ||
        H5Aexists(source->dataset, "add_offset") > 0) {
        return fail(EXIT_FILE,
                    "it is packed with scale_factor or add_offset; store the values themselves");
    }
    static const char *const spellings[] = {"units", "unit", "Units", "Unit", "UNITS"};
    struct names units = {0};
    struct column *first = &states->columns[source->first_column];
    bool ok = set_column_unit(states->fluid, first, first->unit_name);
    for (size_t k = 0; ok && k < COUNT(spellings); k++) {
        ok = read_text_attribute(source->dataset, spellings[k], &units);
    }
    for (size_t k = 0; ok && k < units.count * source->columns; k++) {
        struct column *column = &states->columns[source->first_column + k % source->columns];
        ok = set_column_unit(states->fluid, column, units.items[k / source->columns]);
    }
    names_free(&units);
    return ok;
}

static bool add_columns(struct states *states, struct source *source) {
    const struct hdf5_reader *reader = states->reader;
    source->first_column = states->column_count;
    if (names_contain(&reader->old_outputs, source->name) &&
        !is_one_of(source->name, "P|V|T|H|S|U")) {
        return true;
    }
    if (source->dataset < 0) {
        *add_column(states, source) =
            (struct column){copy_string(source->name), NO_QUANTITY, 0, NULL, ""};
        return true;
    }
    if (!strcmp(source->name, "n")) {
        return add_amount_columns(states, source);
    }
    *add_column(states, source) = read_header(states->fluid, source->name);
    if (states->columns[source->first_column].quantity == K_VALUE) {
        states->columns[source->first_column].quantity = NO_QUANTITY; /* see add_guess */
    }
    return true;
}

/* "K" is a guess if it has a value per cell and component. It may also be a permeability. */
static void add_guess(struct states *states, struct source *source) {
    size_t components = fugax_fluid_components(states->fluid);
    struct source cells = *source;
    cells.grid_rank--;
    if (strcmp(source->name, "K") != 0 || source->kind != H5T_FLOAT || !source->rank ||
        source->shape[cells.grid_rank] != components || is_used(states, source) ||
        !has_grid_shape(&cells, &states->grid) || states->options->K_values ||
        !task_takes((fugax_task)states->options->command, K_VALUE)) {
        return;
    }
    source->grid_rank--;
    source->first_column = states->column_count;
    source->columns = 0;
    for (size_t k = 0; k < components; k++) {
        *add_column(states, source) = (struct column){copy_string("K"), K_VALUE, k, NULL, ""};
    }
    states->in_file[K_VALUE] = true;
}

static bool adopt_shape(struct grid *grid, const struct source *source) {
    if (source->grid_rank > MAX_GRID_RANK) {
        return fail(EXIT_FILE, "it has more dimensions than the limit of %d", MAX_GRID_RANK);
    }
    grid->rank = source->grid_rank;
    for (size_t k = 0; k < grid->rank; k++) {
        grid->shape[k] = source->shape[k];
        if (__builtin_mul_overflow(grid->cells, grid->shape[k], &grid->cells)) {
            return fail(EXIT_FILE, "it has more cells than can be counted");
        }
    }
    return true;
}

static bool find_grid(struct states *states) {
    const struct hdf5_reader *reader = states->reader;
    const struct source *model = NULL;
    states->grid = (struct grid){.is_known = true, .cells = 1};
    for (size_t k = 0; k < reader->objects.count; k++) {
        const struct source *source = &reader->sources[k];
        if (!is_used(states, source) || !source->grid_rank) {
            continue;
        }
        if (!model) {
            model = source;
            if (!adopt_shape(&states->grid, source)) {
                return fail_in(states, source);
            }
        } else if (!has_grid_shape(source, &states->grid)) {
            char shapes[2][256];
            describe_shape(source, shapes[0], sizeof shapes[0]);
            describe_shape(model, shapes[1], sizeof shapes[1]);
            record_failure(EXIT_FILE, "its shape %s does not fit the shape %s of \"%.80s\"",
                           shapes[0], shapes[1], model->name);
            return fail_in(states, source);
        }
    }
    return true;
}

/* An HDF5 output gets a copy of every other object. CSV can take a value per cell only. */
static void list_passed_objects(struct states *states) {
    struct hdf5_reader *reader = states->reader;
    states->passes_objects = is_hdf5_name(states->options->output_path);
    for (size_t k = 0; k < reader->objects.count; k++) {
        const struct source *source = &reader->sources[k];
        bool is_kept =
            !is_used(states, source) ||
            (states->passes_objects && is_passed(&states->columns[source->first_column]));
        if (!is_kept || names_contain(&reader->old_outputs, source->name)) {
            continue;
        }
        reader->is_text[k] = !states->passes_objects && text_size(source) &&
                             (!source->rank || has_grid_shape(source, &states->grid));
        if (reader->is_text[k]) {
            states->text_size += text_size(source);
        } else if (!states->passes_objects ||
                   H5Oexists_by_name(reader->file, source->name, H5P_DEFAULT) <= 0) {
            warn("%s: \"%s\" has no value per cell, and is left out", states->path, source->name);
            continue;
        }
        names_add(&states->text_columns, source->name);
    }
}

static bool prepare_sources(struct states *states) {
    struct hdf5_reader *reader = states->reader;
    size_t columns = 0;
    for (size_t k = 0; k < reader->objects.count; k++) {
        bool is_read = is_used(states, &reader->sources[k]) || reader->is_text[k];
        columns += is_read ? reader->sources[k].columns : 0;
    }
    for (size_t k = 0; k < reader->objects.count; k++) {
        struct source *source = &reader->sources[k];
        if ((is_used(states, source) || reader->is_text[k]) &&
            !cache_source(reader->file, source,
                          CACHE_BUDGET / larger(columns, 1) * source->columns)) {
            return fail_in(states, source);
        }
    }
    return true;
}

static bool read_chunk(struct states *states, struct chunk *chunk) {
    const struct hdf5_reader *reader = states->reader;
    for (size_t k = 0, texts = 0; k < reader->objects.count; k++) {
        const struct source *source = &reader->sources[k];
        if ((is_used(states, source) && !read_source(source, states, chunk)) ||
            (reader->is_text[k] && !read_source_text(source, states, chunk, texts++))) {
            return fail_in(states, source);
        }
    }
    return true;
}

static void close_reader(struct states *states) {
    struct hdf5_reader *reader = states->reader;
    for (size_t k = 0; reader->sources && k < reader->objects.count; k++) {
        (void)H5Dclose(reader->sources[k].dataset);
    }
    (void)H5Fclose(reader->file);
    names_free(&reader->objects);
    names_free(&reader->old_outputs);
    free(reader->sources);
    free(reader->is_text);
    free(reader);
}

/* Each rank opens the file for itself, so that a failure on one cannot leave the others waiting. */
static bool open_file(struct states *states) {
    struct hdf5_reader *reader = states->reader;
    hdf5_start();
    reader->file = H5Fopen(states->path, H5F_ACC_RDONLY, H5P_DEFAULT);
    return hdf5_ok(reader->file) && read_provenance(states) &&
           hdf5_ok(H5Literate(reader->file, H5_INDEX_NAME, H5_ITER_INC, NULL, list_object,
                              &reader->objects)) &&
           (reader->objects.count <= MAX_OBJECTS ||
            fail(EXIT_FILE, "more objects at its root than the limit of %d", MAX_OBJECTS));
}

bool open_hdf5_states(struct states *states) {
    struct hdf5_reader *reader = allocate(1, sizeof *reader);
    states->reader = reader;
    states->read = read_chunk;
    states->close = close_reader;
    if (!open_file(states)) {
        locate_failure("cannot read %s", states->path);
        return false;
    }
    reader->sources = allocate(reader->objects.count, sizeof *reader->sources);
    reader->is_text = allocate(reader->objects.count, sizeof *reader->is_text);
    for (size_t k = 0; k < reader->objects.count; k++) {
        reader->sources[k] = open_source(reader->file, reader->objects.items[k]);
        if (!add_columns(states, &reader->sources[k])) {
            return fail_in(states, &reader->sources[k]);
        }
    }
    if (!choose_variables(states)) {
        locate_failure("%s", states->path);
        return false;
    }
    for (size_t k = 0; k < reader->objects.count; k++) {
        if (is_used(states, &reader->sources[k]) && !read_units(states, &reader->sources[k])) {
            return fail_in(states, &reader->sources[k]);
        }
    }
    if (!choose_inputs(states)) {
        locate_failure("%s", states->path);
        return false;
    }
    if (!find_grid(states)) {
        return false;
    }
    for (size_t k = 0; k < reader->objects.count; k++) {
        add_guess(states, &reader->sources[k]);
    }
    list_passed_objects(states);
    return prepare_sources(states);
}
