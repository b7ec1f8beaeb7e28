/* The words and slashes of one Eclipse file, without its comments. */
#ifndef FUGAX_ECLIPSE_TOKENS_H
#define FUGAX_ECLIPSE_TOKENS_H

#include "fluid/source.h"

enum { LONGEST_WORD = 1023 };

enum token_kind { TOKEN_END, TOKEN_WORD, TOKEN_QUOTED, TOKEN_SLASH };

struct token {
    enum token_kind kind;
    bool starts_line;
    const char *flaw; /* why the text cannot be used, or NULL; no matter in what is skipped */
    size_t line;
    char text[LONGEST_WORD + 1];
};

struct tokens {
    struct source *source;
    struct token current;
    bool binary; /* a zero byte ended the text */
};

void fgx_next_token(struct tokens *tokens);

/* As fgx_next_token, but a word may have slashes inside it. */
void fgx_next_path(struct tokens *tokens);

/* Moves to the first token of a later line. */
void fgx_next_line(struct tokens *tokens);

/* Moves past the next line as well, whatever it holds. */
void fgx_skip_title(struct tokens *tokens);

#endif
