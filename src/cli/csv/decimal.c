#include "decimal.h"

#include "cli/powers.h"

#include "io/number.h"

#include <stdint.h>
#include <string.h>

enum { EXACT_DIGITS = 19 /* in 64 bits */, EXPONENT_DIGITS = 3 };

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

/* Appends digits to a number, which may wrap around. Eight at once are summed in pairs, then in
 * fours, in the lanes of one word. */
static inline const char *add_digits(const char *at, uint64_t *number) {
    uint64_t sum = *number;
#if __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
    const uint64_t ones = UINT64_C(0x0101010101010101);
    for (uint64_t word;; at += sizeof word) {
        memcpy(&word, at, sizeof word);
        word ^= '0' * ones;
        if (((word + 6 * ones) | word) & 0xF0 * ones) {
            break;
        }
        word = (word * 10 + (word >> 8U)) & UINT64_C(0x00FF00FF00FF00FF);
        word = (word * 100 + (word >> 16U)) & UINT64_C(0x0000FFFF0000FFFF);
        sum = sum * 100000000 + (uint32_t)(word * 10000 + (word >> 32U));
    }
#endif
    for (; is_digit(*at); at++) {
        sum = 10 * sum + (uint64_t)(*at - '0');
    }
    *number = sum;
    return at;
}

/* digits * 10^exponent from the leading 64 bits of the product, after Eisel and Lemire. Those are
 * off by less than 2, so it gives up where they are that near to a tie. */
static bool round_product(uint64_t digits, int exponent, double *value) {
    if (exponent < LEAST_POWER || exponent > -LEAST_POWER - EXACT_DIGITS) {
        return false;
    }
    unsigned spare = (unsigned)__builtin_clzll(digits);
    uint64_t power = (uint64_t)(powers_of_ten[exponent - LEAST_POWER] >> 64U);
    uint64_t product = (uint64_t)((uint128)(digits << spare) * power >> 64U);
    unsigned dropped = 10 + (unsigned)(product >> 63U);
    uint64_t half = UINT64_C(1) << (dropped - 1);
    uint64_t rest = product & (2 * half - 1);
    if (rest + 2 >= half && rest <= half + 1) {
        return false;
    }
    /* The leading bit adds 1 to the exponent, and a carry from the rounding another. */
    int biased = binary_exponent(exponent) + (int)dropped - (int)spare + 1075;
    uint64_t bits = ((uint64_t)biased << 52U) + (product >> dropped) + (rest > half);
    memcpy(value, &bits, sizeof bits);
    return true;
}

static const char *add_exponent(const char *at, int *exponent) {
    bool is_negative = *at == '-';
    at += is_negative || *at == '+';
    int size = 0;
    const char *start = at;
    for (; is_digit(*at) && at < start + EXPONENT_DIGITS; at++) {
        size = 10 * size + (*at - '0');
    }
    *exponent += is_negative ? -size : size;
    return at > start && !is_digit(*at) ? at : NULL;
}

const char *scan_decimal(const char *text, char mark, struct decimal_number *number) {
    const char *start = text + (*text == '-' || *text == '+');
    uint64_t digits = 0;
    const char *at = add_digits(start, &digits);
    int whole = (int)(at - start);
    int decimals = 0;
    number->has_mark = *at == mark;
    if (number->has_mark) {
        at = add_digits(at + 1, &digits);
        decimals = (int)(at - start) - whole - 1;
    }
    int exponent = -decimals;
    bool has_exponent = *at == 'e' || *at == 'E' || *at == 'd' || *at == 'D';
    if (whole + decimals == 0 || (has_exponent && !(at = add_exponent(at + 1, &exponent)))) {
        return NULL;
    }
    number->may_be_grouped =
        decimals == 3 && whole >= 1 && whole <= 3 && *start != '0' && !has_exponent;
    int significant = whole + decimals;
    for (const char *zero = start; significant > EXACT_DIGITS && (*zero == '0' || *zero == mark);) {
        significant -= *zero++ == '0';
    }
    double size = 0;
    if (significant <= EXACT_DIGITS && (!digits || round_product(digits, exponent, &size))) {
        number->value = *text == '-' ? -size : size;
        return at;
    }
    return fgx_parse_number(text, (size_t)(at - text), mark, &number->value) ? at : NULL;
}
