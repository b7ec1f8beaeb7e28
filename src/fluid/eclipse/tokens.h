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

/* What follows the current token on its line, before any "--". */
struct line_rest {
    size_t words; /* before any closing slash */
    bool closed;  /* by a slash that ends a record, unlike the one in "g/mol" */
    bool numeric; /* the words have only the characters of numbers */
    bool has_slash;
    char first[16]; /* the start of the first word, with its quotes */
};

struct line_rest fgx_rest_of_line(const struct tokens *tokens);

void fgx_next_token(struct tokens *tokens);

/* As fgx_next_token, but a word may have slashes inside it. */
void fgx_next_path(struct tokens *tokens);

/* Leaves the rest of the current token's line unread. */
void fgx_skip_comment(struct tokens *tokens);

/* Moves to the first token of a later line. */
void fgx_next_line(struct tokens *tokens);

/* Moves past the next line as well, whatever it holds. */
void fgx_skip_title(struct tokens *tokens);

#endif
