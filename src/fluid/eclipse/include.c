/* INCLUDE, and the aliases that PATHS gives it. */
#include "deck.h"
#include "io/buffer.h"

#include <stdlib.h>
#include <string.h>

/* The count stops files that include each other many times over from running for ever. */
enum { DEEPEST_INCLUDE = 16, MOST_INCLUDES = 10000, MOST_ALIASES = 1000 };

struct alias {
    struct alias *next;
    const char *name, *folder;
};

/* Moves to a path, and drops a closing slash that touches it. */
static void next_path(struct tokens *tokens) {
    fgx_next_path(tokens);
    char *text = tokens->current.text;
    for (char *at = strchr(text, '\\'); at; at = strchr(at, '\\')) {
        *at = '/';
    }
    size_t length = strlen(text);
    if (tokens->current.kind == TOKEN_WORD && text[length - 1] == '/') {
        text[length - 1] = '\0';
    }
}

static fugax_code read_alias(struct deck_file *file) {
    struct deck *deck = file->deck;
    const struct token *token = &file->tokens.current;
    if (++deck->alias_count > MOST_ALIASES) {
        return fgx_deck_fail(deck, FUGAX_ERROR_LIMIT, fgx_here(file),
                             "PATHS has more aliases than the limit of %d", MOST_ALIASES);
    }
    const char *name = fgx_copy_text(deck->fluid, token->text);
    next_path(&file->tokens);
    const char *folder = fgx_copy_text(deck->fluid, token->text);
    struct alias *alias = fgx_allocate(deck->fluid, 1, sizeof *alias);
    if (!name || !folder || !alias) {
        return fgx_out_of_memory(deck->error);
    }
    *alias = (struct alias){deck->aliases, name, folder};
    deck->aliases = alias;
    return fgx_check_value(file, "PATHS");
}

fugax_code fgx_read_paths(struct deck_file *file) {
    fugax_code code = FUGAX_OK;
    if (!fgx_rest_of_line(&file->tokens).closed) {
        fgx_skip_comment(&file->tokens);
    }
    fgx_next_token(&file->tokens);
    for (; !code && file->tokens.current.kind != TOKEN_SLASH; fgx_next_line(&file->tokens)) {
        code = fgx_check_value(file, "PATHS");
        code = code ? code : read_alias(file);
    }
    return code;
}

/* Opens `name` in the folder of the file `beside`, after replacing a leading $ALIAS. */
static fugax_code open_beside(const struct deck *deck, const char *beside, const char *name,
                              struct source **source, fugax_error *error) {
    const char *start = "";
    for (const struct alias *alias = deck->aliases; alias && *name == '$'; alias = alias->next) {
        size_t length = strlen(alias->name);
        if (!strncmp(name + 1, alias->name, length) && name[1 + length] == '/') {
            start = alias->folder;
            name += 1 + length;
        }
    }
    struct text_buffer path = {0};
    const char *last_slash = strrchr(beside, '/');
    if (last_slash && *(*start ? start : name) != '/') {
        fgx_append(&path, beside, (size_t)(last_slash - beside) + 1);
    }
    fgx_append_text(&path, start);
    fgx_append_text(&path, name);
    fugax_code code =
        path.failed ? fgx_out_of_memory(error) : fgx_open_file(path.text, source, error);
    free(path.text);
    return code;
}

/* Leaves *source NULL for a file that is missing, but cannot hold any of the fluid. */
static fugax_code open_include(const struct deck_file *file, struct source **source) {
    const struct deck *deck = file->deck;
    const char *name = file->tokens.current.text;
    fugax_error cause;
    fugax_code code = *deck->path ? open_beside(deck, deck->path, name, source, &cause)
                                  : fgx_fail(&cause, FUGAX_ERROR_FILE,
                                             "text in memory has no folder in which to find %s: "
                                             "load the deck from its file",
                                             name);
    if (code == FUGAX_ERROR_FILE && file->depth) {
        code = open_beside(deck, file->name, name, source, NULL);
    }
    if (code == FUGAX_ERROR_MEMORY) {
        return fgx_out_of_memory(deck->error);
    }
    if (code && !deck->fluid_section) {
        fgx_warn(deck->fluid, "an INCLUDE outside RUNSPEC and PROPS was skipped: %s",
                 cause.message);
        return FUGAX_OK;
    }
    return code ? fgx_deck_fail(deck, code, fgx_here(file), "INCLUDE: %s", cause.message) : code;
}

static fugax_code check_include(struct deck_file *file) {
    struct deck *deck = file->deck;
    if (file->depth == DEEPEST_INCLUDE) {
        return fgx_deck_fail(deck, FUGAX_ERROR_LIMIT, fgx_here(file),
                             "INCLUDE files are nested deeper than the limit of %d: does one "
                             "include itself?",
                             DEEPEST_INCLUDE);
    }
    if (++deck->include_count > MOST_INCLUDES) {
        return fgx_deck_fail(deck, FUGAX_ERROR_LIMIT, fgx_here(file),
                             "the deck has more INCLUDEs than the limit of %d", MOST_INCLUDES);
    }
    if (!*file->tokens.current.text) {
        return fgx_deck_fail(deck, FUGAX_ERROR_FLUID, fgx_here(file), "INCLUDE names no file");
    }
    return fgx_check_value(file, "INCLUDE");
}

fugax_code fgx_read_include(struct deck_file *file) {
    struct deck_file inner = {.deck = file->deck, .depth = file->depth + 1, .units = file->units};
    struct line_rest rest = fgx_rest_of_line(&file->tokens);
    if (rest.words > 1 && !rest.closed && !strchr("'\"", *rest.first) && !strchr(rest.first, '.')) {
        fgx_skip_comment(&file->tokens);
    }
    next_path(&file->tokens);
    fugax_code code = check_include(file);
    code = code ? code : open_include(file, &inner.tokens.source);
    if (inner.tokens.source) {
        inner.name = fgx_copy_text(file->deck->fluid, inner.tokens.source->path);
        code = inner.name ? fgx_scan_file(&inner) : fgx_out_of_memory(file->deck->error);
        fgx_close_source(inner.tokens.source);
    }
    fgx_next_line(&file->tokens);
    return code;
}
