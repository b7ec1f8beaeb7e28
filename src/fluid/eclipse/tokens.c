#include "tokens.h"

#include <string.h>

/* Leaves the line's end unread. */
static void drop_line(struct source *source) {
    while (fgx_peek(source) != EOF) {
        const char *end = memchr(source->text + source->at, '\n', source->length - source->at);
        source->at = end ? (size_t)(end - source->text) : source->length;
        if (end) {
            return;
        }
    }
}

static void add_byte(struct token *token, size_t *length, int byte) {
    if (*length < LONGEST_WORD) {
        token->text[(*length)++] = (char)byte;
    } else {
        token->flaw = "is too long";
    }
}

static size_t read_quoted(struct source *source, struct token *token) {
    int quote = fgx_take(source);
    size_t length = 0;
    for (int c = fgx_peek(source); c != quote; c = fgx_peek(source)) {
        if (c == '\n' || c <= 0) {
            token->flaw = "lacks its closing quote";
            return length;
        }
        if (fgx_take(source) != ' ' || length) {
            add_byte(token, &length, c);
        }
    }
    fgx_take(source);
    while (length && token->text[length - 1] == ' ') {
        length--; /* names are padded to eight characters */
    }
    return length;
}

/* A comma separates values, unless it may be a decimal comma: "0,5" must not be read as 0 and 5. */
static bool ends_at_comma(struct source *source, const struct token *token, size_t length) {
    int next = fgx_peek(source);
    return next < '0' || next > '9' || memchr(token->text, '.', length);
}

static size_t read_word(struct source *source, struct token *token, bool is_path) {
    size_t length = 0;
    for (int c = fgx_peek(source); c > ' ' && (c != '/' || is_path); c = fgx_peek(source)) {
        fgx_take(source);
        if (c == '-' && fgx_peek(source) == '-') {
            drop_line(source);
            break;
        }
        if (c == 0xC2 && fgx_peek(source) == 0xA0) { /* a no-break space */
            fgx_take(source);
            break;
        }
        if (c == ',' && !is_path && ends_at_comma(source, token, length)) {
            break;
        }
        add_byte(token, &length, c);
    }
    return length;
}

/* Returns false after something that is no token, such as a comment. */
static bool read_token(struct tokens *tokens, bool is_path) {
    struct source *source = tokens->source;
    struct token *token = &tokens->current;
    int c = fgx_peek(source);
    size_t length = 0;
    token->line = source->line;
    if (c <= 0) {
        token->kind = TOKEN_END;
        tokens->binary = c == 0;
    } else if (c <= ' ') {
        fgx_take(source);
        return false;
    } else if (c == '/' && !is_path) {
        token->kind = TOKEN_SLASH;
        drop_line(source);
    } else if (c == '\'' || c == '"') {
        token->kind = TOKEN_QUOTED;
        length = read_quoted(source, token);
    } else {
        token->kind = TOKEN_WORD;
        length = read_word(source, token, is_path);
    }
    token->text[length] = '\0';
    return length || token->kind != TOKEN_WORD;
}

static void advance(struct tokens *tokens, bool is_path) {
    struct token *token = &tokens->current;
    size_t previous_line = token->line;
    token->flaw = NULL;
    while (!read_token(tokens, is_path)) {
    }
    token->starts_line = token->line != previous_line || token->kind == TOKEN_END;
}

static bool is_blank(char c) {
    return (unsigned char)c <= ' ';
}

static bool is_among(char c, const char *characters) {
    return c && strchr(characters, c);
}

/* Up to the line's end or its comment, without trailing blanks. */
static size_t visible_length(const char *text, size_t available) {
    size_t visible = 0;
    for (size_t at = 0; at < available && text[at] != '\n'; at++) {
        if (text[at] == '-' && at + 1 < available && text[at + 1] == '-') {
            break;
        }
        visible = is_blank(text[at]) ? visible : at + 1;
    }
    return visible;
}

struct line_rest fgx_rest_of_line(const struct tokens *tokens) {
    struct source *source = tokens->source;
    fgx_look_ahead(source);
    const char *text = source->text + source->at;
    size_t available = source->length - source->at;
    size_t length =
        visible_length(text, available < SOURCE_LOOK_AHEAD ? available : SOURCE_LOOK_AHEAD);
    struct line_rest rest = {.numeric = true};
    size_t kept = 0;
    for (size_t at = 0; at < length && !rest.closed; at++) {
        bool starts_word = !at || is_blank(text[at - 1]);
        bool ends_word = at + 1 == length || is_blank(text[at + 1]);
        if (text[at] == '/') {
            rest.has_slash = true;
            rest.closed = at + 1 == length || rest.numeric ||
                          (ends_word && (starts_word || is_among(text[at - 1], "'\"0123456789")));
        }
        if (!rest.closed && !is_blank(text[at])) {
            rest.words += starts_word;
            rest.numeric = rest.numeric && is_among(text[at], "0123456789+-.,*eEdD\xC2\xA0");
            if (rest.words == 1 && kept + 1 < sizeof rest.first) {
                rest.first[kept++] = text[at];
            }
        }
    }
    return rest;
}

void fgx_next_token(struct tokens *tokens) {
    advance(tokens, false);
}

void fgx_next_path(struct tokens *tokens) {
    advance(tokens, true);
}

void fgx_skip_comment(struct tokens *tokens) {
    drop_line(tokens->source);
}

void fgx_next_line(struct tokens *tokens) {
    if (tokens->current.kind != TOKEN_END) {
        drop_line(tokens->source);
        advance(tokens, false);
    }
}

void fgx_skip_title(struct tokens *tokens) {
    drop_line(tokens->source);
    fgx_take(tokens->source);
    fgx_next_line(tokens);
}
