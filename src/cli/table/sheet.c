#include "sheet.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { GAP = 2, USUAL_WIDTH = 80, MOST_PADDING = 60 };

/* A user's text must not steer the terminal. */
void add_word(struct sheet *sheet, const char *word) {
    names_add(&sheet->words, word);
    for (char *at = sheet->words.items[sheet->words.count - 1]; *at; at++) {
        if (*at == '\xC2' && (unsigned char)at[1] >= 0x80 && (unsigned char)at[1] < 0xA0) {
            at[0] = at[1] = ' ';
        } else if ((unsigned char)*at < ' ' || *at == '\x7F') {
            *at = ' ';
        }
    }
}

void add_number(struct sheet *sheet, double value) {
    char word[32];
    (void)snprintf(word, sizeof word, "%.6g", value == 0 ? 0 : value);
    add_word(sheet, isnan(value) ? "-" : word);
}

/* East Asian characters take two places. */
static size_t width_of(const char *word) {
    size_t width = 0;
    for (; *word; word++) {
        unsigned char byte = (unsigned char)*word;
        width += (size_t)((byte & 0xC0U) != 0x80) + (byte >= 0xE3 && byte <= 0xED);
    }
    return width;
}

static size_t line_width(FILE *stream) {
    struct winsize size = {0};
    if (!isatty(fileno(stream))) {
        return SIZE_MAX;
    }
    return ioctl(fileno(stream), TIOCGWINSZ, &size) == 0 && size.ws_col ? size.ws_col : USUAL_WIDTH;
}

/* Prints the keys, and the columns from `from` up to `to`. */
static void print_panel(const struct sheet *sheet, const size_t *widths, size_t from, size_t to,
                        FILE *stream) {
    for (size_t row = 0; row < sheet->words.count; row += sheet->columns) {
        size_t spaces = 0; /* are printed only before a word */
        for (size_t k = sheet->keys ? 0 : from; k < to; k = k + 1 == sheet->keys ? from : k + 1) {
            const char *word = sheet->words.items[row + k];
            size_t padding = widths[k] - smaller(width_of(word), widths[k]);
            bool is_left = k == 0 && sheet->is_labelled;
            spaces += is_left ? 0 : padding;
            if (*word) {
                (void)fprintf(stream, "%*s%s", (int)spaces, "", word);
                spaces = 0;
            }
            spaces += GAP + (is_left ? padding : 0);
        }
        (void)fputc('\n', stream);
    }
}

void print_sheet(struct sheet *sheet, FILE *stream) {
    size_t *widths = allocate(sheet->columns, sizeof *widths);
    for (size_t k = 0; k < sheet->words.count; k++) {
        size_t width = smaller(width_of(sheet->words.items[k]), MOST_PADDING);
        widths[k % sheet->columns] = larger(widths[k % sheet->columns], width);
    }
    size_t room = line_width(stream);
    size_t keys_width = 0;
    for (size_t k = 0; k < sheet->keys; k++) {
        keys_width += widths[k] + GAP;
    }
    while (keys_width > room / 2) {
        keys_width -= widths[--sheet->keys] + GAP;
    }
    for (size_t from = sheet->keys, to; sheet->words.count && from < sheet->columns; from = to) {
        size_t width = keys_width + widths[from];
        for (to = from + 1; to < sheet->columns && width + GAP + widths[to] <= room; to++) {
            width += GAP + widths[to];
        }
        (void)fputs(from > sheet->keys ? "\n" : "", stream);
        print_panel(sheet, widths, from, to, stream);
    }
    free(widths);
    names_free(&sheet->words);
}
