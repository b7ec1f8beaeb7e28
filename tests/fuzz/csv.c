/* Reads the input as a states file, and writes what it read as CSV. If it was accepted, that CSV
 * must be accepted too, and give the same states. It is read for a flash of brine as well, which
 * takes more kinds of column. */
#include "cli/powers.h"
#include "cli/report.h"
#include "cli/results/results.h"
#include "cli/shortest.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { CELLS = 64 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static const fugax_fluid *brine(void) {
    static fugax_fluid *fluid;
    if (!fluid) {
        const char *text = "{\"eos\": \"BH\", \"components\": [\"H2O\", \"CO2\", \"NaCl\"],"
                           " \"feed\": [8, 1, 1]}";
        if (fugax_fluid_parse(text, NULL, &fluid, NULL) != FUGAX_OK) {
            abort();
        }
        prepare_powers();
        silence_warnings();
    }
    return fluid;
}

static const fugax_fluid *salty_water(void) {
    static fugax_fluid *fluid;
    fugax_fluid_options options = {.size = sizeof options, .eos = "SW"};
    if (!fluid && fugax_fluid_builtin("H2O=8,CO2=1,C1=1", &options, &fluid, NULL) != FUGAX_OK) {
        abort();
    }
    return fluid;
}

static void add_number(struct text *table, double value) {
    table->length += format_shortest(value, text_reserve(table, SHORTEST_SIZE));
    text_add(table, ",");
}

static void add_rows(struct text *table, const struct states *states, const struct chunk *chunk) {
    size_t texts = states->text_columns.count;
    for (size_t cell = 0; cell < chunk->cells; cell++) {
        add_number(table, chunk->state[states->has[VOLUME] ? VOLUME : PRESSURE][cell]);
        add_number(table, chunk->state[TEMPERATURE][cell]);
        for (size_t k = 0; k < 3; k++) {
            add_number(table, states->amounts_vary ? chunk->n[3 * cell + k] : states->feed[k]);
        }
        add_csv_text(table,
                     texts ? chunk->texts.data + chunk->text_at[(cell + 1) * texts - 1] : "");
        text_add(table, "\n");
    }
}

/* Returns the states and their last text column as a clean table, or NULL if they are refused. */
static char *rewrite(const void *bytes, size_t size, enum command command) {
    static FILE *file;
    file = file ? file : tmpfile();
    if (!file || ftruncate(fileno(file), 0) ||
        pwrite(fileno(file), bytes, size, 0) < (ssize_t)size) {
        abort();
    }
    char path[32];
    (void)snprintf(path, sizeof path, "/proc/self/fd/%d", fileno(file));
    struct options options = {
        .command = command, .fluid_path = "", .states_path = path, .cells.threads = 1};
    struct states states;
    struct text table = {0};
    text_add(&table, "P,T,H2O,CO2,NaCl,text\n");
    bool ok = open_states(&states, &options, command == EVAL ? brine() : salty_water());
    if (ok) {
        struct chunk chunk = make_chunk(&states, CELLS);
        for (chunk.cells = CELLS; (ok = read_states(&states, &chunk)) && chunk.cells;) {
            add_rows(&table, &states, &chunk);
        }
        free_chunk(&chunk);
    }
    close_states(&states);
    if (ok == (failure_code() != EXIT_DONE)) {
        abort(); /* a refusal without a message, or the reverse */
    }
    clear_failure();
    if (!ok) {
        free(table.data);
    }
    return ok ? table.data : NULL;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *first = rewrite(data, size, EVAL);
    char *second = first ? rewrite(first, strlen(first), EVAL) : NULL;
    if (first && (!second || strcmp(first, second) != 0)) {
        (void)fprintf(stderr, "%s\nreads back as\n%s\n", first, second ? second : "an error");
        abort();
    }
    free(rewrite(data, size, FLASH));
    free(first);
    free(second);
    return 0;
}
