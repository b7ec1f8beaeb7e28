#include "number.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

/* Digits past the 768th can only break a tie in rounding. */
enum { KEPT_DIGITS = 770, EXPONENT_ROOM = 32 };

/* The number `digits` times ten to the `exponent`. */
struct decimal {
    char digits[KEPT_DIGITS + EXPONENT_ROOM];
    size_t count;
    long exponent;
    bool has_point;
};

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static void add_digit(struct decimal *number, char digit) {
    number->exponent -= number->has_point;
    if (number->count < KEPT_DIGITS) {
        number->digits[number->count] = digit;
        number->count += number->count || digit != '0';
        return;
    }
    number->exponent++;
    if (digit != '0') {
        number->digits[KEPT_DIGITS - 1] = '1';
    }
}

/* Returns where the digits end, or NULL if there are none. */
static const char *read_digits(const char *at, const char *end, char point,
                               struct decimal *number) {
    bool any = false;
    for (; at < end; at++) {
        if (is_digit(*at)) {
            add_digit(number, *at);
            any = true;
        } else if (*at == point && !number->has_point) {
            number->has_point = true;
        } else {
            break;
        }
    }
    return any ? at : NULL;
}

static bool read_sign(const char **at, const char *end) {
    bool negative = *at < end && **at == '-';
    *at += negative || (*at < end && **at == '+');
    return negative;
}

static bool read_exponent(const char *at, const char *end, struct decimal *number) {
    const long beyond_any_double = 100000000;
    if (*at == 'e' || *at == 'E' || *at == 'd' || *at == 'D') {
        at++;
    } else if (!number->has_point || end - at != 4) {
        return false; /* Fortran drops the letter only before a sign and three digits */
    }
    bool negative = read_sign(&at, end);
    bool any = at < end;
    long exponent = 0;
    for (; at < end && is_digit(*at); at++) {
        exponent = exponent < beyond_any_double ? 10 * exponent + (*at - '0') : exponent;
    }
    number->exponent += negative ? -exponent : exponent;
    return any && at == end;
}

static double to_double(struct decimal *number) {
    static const double exact_powers[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                          1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                          1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    if (!number->count) {
        return 0;
    }
    if (number->count <= 15 && labs(number->exponent) <= 22) {
        /* Both operands are exact, so the one rounding is correct. */
        int64_t whole = 0;
        for (size_t k = 0; k < number->count; k++) {
            whole = 10 * whole + (number->digits[k] - '0');
        }
        double power = exact_powers[labs(number->exponent)];
        return number->exponent < 0 ? (double)whole / power : (double)whole * power;
    }
    /* Without a decimal point, strtod reads the same in every locale. */
    (void)snprintf(number->digits + number->count, EXPONENT_ROOM, "e%ld", number->exponent);
    return strtod(number->digits, NULL);
}

bool fgx_parse_number(const char *text, size_t length, char point, double *value) {
    const char *end = text + length;
    struct decimal number;
    number.count = 0;
    number.exponent = 0;
    number.has_point = false;
    bool negative = read_sign(&text, end);
    text = read_digits(text, end, point, &number);
    if (!text || (text < end && !read_exponent(text, end, &number))) {
        return false;
    }
    double size = to_double(&number);
    *value = negative ? -size : size;
    return true;
}
