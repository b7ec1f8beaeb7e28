/* Raffaello Giulietti's Schubfach method: scale the number and the two ends of its rounding
 * interval by a power of ten, then take the roundest decimal between the ends. */
#include "shortest.h"

#include "powers.h"

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

/* power * factor / 2^128, made odd if it is not whole. */
static uint64_t scale_to_odd(uint128 power, uint64_t factor) {
    uint128 low = (uint128)(uint64_t)power * factor;
    uint128 high = (power >> 64U) * factor + (low >> 64U);
    return (uint64_t)(high >> 64U) | ((uint64_t)high > 1);
}

/* The digits of a positive finite number, to be multiplied by ten to the *exponent. */
static uint64_t shortest_digits(double value, int *exponent) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    uint64_t fraction = bits & ((UINT64_C(1) << 52U) - 1);
    int biased = (int)(bits >> 52U);
    uint64_t c = biased ? fraction | UINT64_C(1) << 52U : fraction; /* value = c 2^q */
    int q = (biased ? biased : 1) - 1075;
    bool near_below = !fraction && biased > 1; /* the gap below a power of two is half as wide */

    /* k = floor(log10(width of the interval)); the constants are logarithms in fixed point. */
    int k = (q * 1262611 - (near_below ? 524031 : 0)) >> 22;
    int shift = q + binary_exponent(-k) + 1;
    uint128 power = powers_of_ten[-k - LEAST_POWER];
    uint64_t lower = scale_to_odd(power, (4 * c - 2 + near_below) << shift) + c % 2;
    uint64_t middle = scale_to_odd(power, 4 * c << shift);
    uint64_t upper = scale_to_odd(power, (4 * c + 2) << shift) - c % 2;

    /* Which of the two lengths fits cannot be predicted, so there is no branch on it. */
    uint64_t below = middle / 4;
    uint64_t tens = below / 10;
    bool ten_down = lower <= 40 * tens;
    bool ten_up = 40 * tens + 40 <= upper;
    bool down = lower <= 4 * below;
    bool up = 4 * below + 4 <= upper;
    bool is_nearer_up = middle + below % 2 > 4 * below + 2;
    uint64_t longer = below + (uint64_t)((up & !down) | ((down == up) & is_nearer_up));
    uint64_t is_shorter = -(uint64_t)((tens != 0) & (ten_down != ten_up));
    *exponent = k;
    return (10 * (tens + ten_up) & is_shorter) | (longer & ~is_shorter);
}

/* The eight digits of a number below 10^8, one in each byte from the lowest up. Each step divides
 * all lanes of the word at once. */
static uint64_t spread_digits(uint64_t number) {
    uint64_t fours = number / 10000 | (number % 10000) << 32U;
    uint64_t high = (fours * 10486 >> 20U) & UINT64_C(0x0000007F0000007F);
    uint64_t pairs = high | (fours - 100 * high) << 16U;
    high = (pairs * 103 >> 10U) & UINT64_C(0x000F000F000F000F);
    return high | (pairs - 10 * high) << 8U;
}

static void put_digits(char *out, uint64_t digits) {
    digits |= UINT64_C(0x3030303030303030);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    digits = __builtin_bswap64(digits);
#endif
    memcpy(out, &digits, sizeof digits);
}

/* Writes all 17 digits of a number, and returns how many come before the zeros at the end. */
static inline int write_digits(uint64_t number, char *out) {
    const uint64_t eight = 100000000;
    uint64_t middle = spread_digits(number / eight % eight);
    uint64_t last = spread_digits(number % eight);
    out[0] = (char)('0' + number / eight / eight);
    put_digits(out + 1, middle);
    put_digits(out + 9, last);
    return last ? 17 - __builtin_clzll(last) / 8 : middle ? 9 - __builtin_clzll(middle) / 8 : 1;
}

static char *append(char *out, const char *bytes, int length) {
    memcpy(out, bytes, (size_t)length);
    return out + length;
}

static char *write_exponent(char *out, int exponent) {
    out = append(out, exponent < 0 ? "e-" : "e+", 2);
    int size = exponent < 0 ? -exponent : exponent;
    if (size >= 100) {
        *out++ = (char)('0' + size / 100);
    }
    *out++ = (char)('0' + size / 10 % 10);
    *out++ = (char)('0' + size % 10);
    return out;
}

static char *write_positive(double value, char *out) {
    const uint64_t least = UINT64_C(10000000000000000); /* of 17 digits */
    int point = 0;
    uint64_t digits = shortest_digits(value, &point);
    bool is_short = digits < least;
    digits += 9 * (digits & -(uint64_t)is_short);
    for (point += 17 - is_short; digits < least; point--) { /* the digits before the point */
        digits *= 10;
    }
    if (point <= 0 && point >= -3) {
        out = append(out, "0.000", 5) - 3 - point;
        return out + write_digits(digits, out);
    }
    int count = write_digits(digits, out + 1);
    bool is_scientific = point < 0 || point > 16;
    int whole = is_scientific ? 1 : point;
    out[0] = out[1];
    for (int k = 1; k < whole; k++) {
        out[k] = out[k + 1];
    }
    out[whole] = '.';
    out += count > whole ? count + 1 : whole;
    return is_scientific ? write_exponent(out, point - 1) : out;
}

size_t format_shortest(double value, char out[SHORTEST_SIZE]) {
    char *at = out;
    *at = '-';
    at += (signbit(value) != 0) & !isnan(value);
    if (!isfinite(value)) {
        at = append(at, isnan(value) ? "nan" : "inf", 3);
    } else if (value == 0) {
        *at++ = '0';
    } else {
        at = write_positive(fabs(value), at);
    }
    *at = '\0';
    return (size_t)(at - out);
}
