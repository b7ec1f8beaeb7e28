/* How near a mistyped word is to a right one. */
#ifndef FUGAX_IO_SPELLING_H
#define FUGAX_IO_SPELLING_H

#include <stddef.h>

/* The fewest insertions, deletions, replacements and swaps of neighbours that turn one word into
 * the other, whatever their letter case. SIZE_MAX if either has more than 63 bytes. */
size_t fgx_typing_distance(const char *a, const char *b);

/* Without the locale's idea of letter case. */
static inline int fgx_lower(char c) {
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

#endif
