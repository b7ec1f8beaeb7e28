/* Text as people save it, turned into UTF-8 with "\n" line ends, a chunk at a time.
 *
 * UTF-16 and UTF-32 are recognised by a byte-order mark, and UTF-16 also by its zero bytes. Other
 * input is UTF-8, in which each byte that cannot be UTF-8 is read as Windows-1252. Byte-order marks
 * are dropped, and CRLF and CR become "\n". The result is always valid UTF-8. It holds zero bytes
 * if the input was not text. */
#ifndef FUGAX_IO_DECODE_H
#define FUGAX_IO_DECODE_H

#include <stdbool.h>
#include <stddef.h>

/* Zero it to start a text. */
struct text_decoder {
    size_t unit; /* bytes per code unit; 0 until the encoding is known */
    bool big_endian;
    bool after_return;
    bool guessed;             /* some byte was read as Windows-1252 */
    unsigned char pending[4]; /* a character that the last chunk left unfinished */
    size_t pending_count;
};

/* The room that the output of `size` bytes can take. */
#define DECODED_SIZE(size) (3 * ((size_t)(size) + 4))

/* Decodes the next `size` bytes into `out`, and returns the length written, which may be 0. No
 * terminator is added. `last` marks the end of the text, and may come with a size of 0. */
size_t fgx_decode_text(struct text_decoder *decoder, const char *bytes, size_t size, bool last,
                       char *out);

/* The length of the text up to its first byte that is not UTF-8. */
size_t fgx_utf8_span(const char *text);

bool fgx_is_utf8(const char *text);

#endif
