#include "decode.h"

#include <stdint.h>
#include <string.h>

enum { BYTE_ORDER_MARK = 0xFEFF, REPLACEMENT = 0xFFFD, LAST_CHARACTER = 0x10FFFF };

static bool is_character(uint32_t code) {
    return code <= LAST_CHARACTER && (code < 0xD800 || code > 0xDFFF);
}

/* The length of the UTF-8 character that starts the `size` bytes, or 0 if there is none. */
static size_t read_utf8(const unsigned char *bytes, size_t size, uint32_t *code) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    *code = bytes[0];
    if (*code < 0x80) {
        return 1;
    }
    size_t length = 2U + (*code >= 0xE0) + (*code >= 0xF0);
    if (*code < 0xC2 || *code > 0xF4 || length > size) {
        return 0;
    }
    *code &= 0x7FU >> length;
    for (size_t k = 1; k < length; k++) {
        if ((bytes[k] & 0xC0U) != 0x80) {
            return 0;
        }
        *code = *code << 6U | (bytes[k] & 0x3FU);
    }
    return *code >= least[length] && is_character(*code) ? length : 0;
}

static size_t write_utf8(uint32_t code, char *out) {
    static const uint32_t lead[] = {0, 0, 0xC0, 0xE0, 0xF0};
    size_t length = 1U + (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    for (size_t k = length - 1; k > 0; k--) {
        out[k] = (char)(0x80U | (code & 0x3FU));
        code >>= 6U;
    }
    out[0] = (char)(lead[length] | code);
    return length;
}

static uint32_t from_windows_1252(unsigned char byte) {
    static const uint16_t from_0x80[] = {
        0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD, 0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178};
    return byte >= 0x80 && byte < 0xA0 ? from_0x80[byte - 0x80] : byte;
}

static void choose_encoding(struct text_decoder *decoder) {
    const unsigned char *start = decoder->pending;
    size_t size = decoder->pending_count;
    decoder->unit = 1;
    if (size == 4 && (!memcmp(start, "\xFF\xFE\0\0", 4) || !memcmp(start, "\0\0\xFE\xFF", 4))) {
        decoder->unit = 4;
    } else if (size >= 2 && (!memcmp(start, "\xFF\xFE", 2) || !memcmp(start, "\xFE\xFF", 2) ||
                             (start[0] == 0) != (start[1] == 0))) {
        decoder->unit = 2;
    }
    decoder->big_endian = start[0] == 0 || start[0] == 0xFE;
}

static uint32_t read_unit(const struct text_decoder *decoder, size_t start) {
    uint32_t value = 0;
    for (size_t k = 0; k < decoder->unit; k++) {
        size_t byte = decoder->big_endian ? k : decoder->unit - 1 - k;
        value = value << 8U | decoder->pending[start + byte];
    }
    return value;
}

/* Reads the first pending character, and returns how many bytes it took. */
static size_t read_character(struct text_decoder *decoder, uint32_t *code) {
    size_t size = decoder->pending_count;
    if (decoder->unit == 1) {
        size_t length = read_utf8(decoder->pending, size, code);
        *code = length ? *code : from_windows_1252(decoder->pending[0]);
        decoder->guessed = decoder->guessed || !length;
        return length ? length : 1;
    }
    if (size < decoder->unit) {
        *code = REPLACEMENT;
        return size;
    }
    uint32_t first = read_unit(decoder, 0);
    if (decoder->unit == 2 && size == 4 && (first & 0xFC00U) == 0xD800) {
        uint32_t second = read_unit(decoder, 2);
        if ((second & 0xFC00U) == 0xDC00) {
            *code = 0x10000 + ((first & 0x3FFU) << 10U) + (second & 0x3FFU);
            return 4;
        }
    }
    *code = is_character(first) ? first : REPLACEMENT;
    return decoder->unit;
}

static size_t write_character(struct text_decoder *decoder, uint32_t code, char *out) {
    bool dropped = code == BYTE_ORDER_MARK || (code == '\n' && decoder->after_return);
    decoder->after_return = code == '\r';
    return dropped ? 0 : write_utf8(code == '\r' ? '\n' : code, out);
}

static size_t decode_pending(struct text_decoder *decoder, char *out) {
    if (!decoder->unit) {
        choose_encoding(decoder);
    }
    uint32_t code = 0;
    size_t used = read_character(decoder, &code);
    decoder->pending_count -= used;
    memmove(decoder->pending, decoder->pending + used, decoder->pending_count);
    return write_character(decoder, code, out);
}

static bool is_plain(char byte) {
    return (unsigned char)byte < 0x80 && byte != '\r';
}

size_t fgx_decode_text(struct text_decoder *decoder, const char *bytes, size_t size, bool last,
                       char *out) {
    size_t length = 0;
    for (size_t at = 0; at < size;) {
        if (decoder->unit == 1 && !decoder->pending_count && !decoder->after_return) {
            while (at + 1 < size && is_plain(bytes[at])) {
                out[length++] = bytes[at++];
            }
        }
        decoder->pending[decoder->pending_count++] = (unsigned char)bytes[at++];
        while (decoder->pending_count == sizeof decoder->pending ||
               (decoder->pending_count && decoder->unit == 1 && decoder->pending[0] < 0x80)) {
            length += decode_pending(decoder, out + length);
        }
    }
    while (last && decoder->pending_count) {
        length += decode_pending(decoder, out + length);
    }
    return length;
}

size_t fgx_utf8_span(const char *text) {
    const size_t size = strlen(text);
    size_t span = 0;
    uint32_t code = 0;
    for (size_t length = 1; length && span < size; span += length) {
        length = read_utf8((const unsigned char *)text + span, size - span, &code);
    }
    return span;
}

bool fgx_is_utf8(const char *text) {
    return text[fgx_utf8_span(text)] == '\0';
}
