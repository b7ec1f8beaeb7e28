/* Numbers as spreadsheets of different countries write them.
 *
 * "1,234" is about one in Germany and about a thousand in England. Such a number is read only if
 * the file's other numbers or its delimiter settle which is meant. */
#ifndef FUGAX_CLI_CSV_NUMBER_H
#define FUGAX_CLI_CSV_NUMBER_H

#include <stdbool.h>

/* What the numbers so far have shown of the decimal mark. */
struct number_style {
    char forced; /* '.' or ',' if the user has said, else 0 */
    char usual;  /* what the delimiter suggests, or 0 */
    bool shows_point;
    bool shows_comma;
    bool shows_groups; /* the other mark between thousands */
};

/* The style before any number has been seen. */
struct number_style number_style_for(char delimiter, char forced);

/* '.' or ',', or 0 if the file has both. */
char decimal_mark(const struct number_style *style);

/* Whether that is more than the delimiter's suggestion. */
bool knows_decimal_mark(const struct number_style *style);

enum number_verdict { IS_NUMBER, IS_AMBIGUOUS, IS_NO_NUMBER };

/* Also takes "nan" and "inf", and learns from the number. */
enum number_verdict read_number(struct number_style *style, const char *text, double *value);

/* Rewrites a number with a comma, like "2.500,5", as "2500.5". Other text stays as it is. */
void simplify_number(struct number_style style, char *text);

/* Whether `text` is a number in any style. */
bool is_number(const char *text);

#endif
