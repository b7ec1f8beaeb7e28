/* Raffaello Giulietti's Schubfach method: scale the number and the two ends of its rounding
 * interval by a power of ten, then take the roundest decimal between the ends. */
#include "shortest.h"

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

__extension__ typedef unsigned __int128 uint128;

enum { LEAST_POWER = -292, GREATEST_POWER = 324, LIMBS = 16 };

/* The leading 128 bits of each power of ten, rounded up. */
static uint128 powers[GREATEST_POWER - LEAST_POWER + 1];

static uint128 leading_bits(const uint64_t limbs[LIMBS]) {
    int top = LIMBS - 1;
    while (!limbs[top]) {
        top--;
    }
    unsigned spare = (unsigned)__builtin_clzll(limbs[top]);
    uint128 bits = ((uint128)limbs[top] << 64U | limbs[top - 1]) << spare;
    return bits | ((uint128)limbs[top - 2] << spare) >> 64U;
}

/* Powers of five have the same leading bits. Those up to 5^55 fit, and need no rounding. */
void prepare_shortest(void) {
    uint64_t rising[LIMBS] = {[2] = 1};
    uint64_t falling[LIMBS] = {[LIMBS - 1] = UINT64_C(1) << 63U};
    for (int k = 0; k <= GREATEST_POWER; k++) {
        powers[k - LEAST_POWER] = leading_bits(rising) + (k > 55);
        if (k > 0 && -k >= LEAST_POWER) {
            powers[-k - LEAST_POWER] = leading_bits(falling) + 1;
        }
        uint128 carry = 0;
        uint128 remainder = 0;
        for (int low = 0, high = LIMBS - 1; low < LIMBS; low++, high--) {
            carry = (carry >> 64U) + (uint128)rising[low] * 5;
            rising[low] = (uint64_t)carry;
            remainder = (remainder % 5) << 64U | falling[high];
            falling[high] = (uint64_t)(remainder / 5);
        }
    }
}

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
    int shift = q + ((-k * 1741647) >> 19) + 1;
    uint128 power = powers[-k - LEAST_POWER];
    uint64_t lower = scale_to_odd(power, (4 * c - 2 + near_below) << shift) + c % 2;
    uint64_t middle = scale_to_odd(power, 4 * c << shift);
    uint64_t upper = scale_to_odd(power, (4 * c + 2) << shift) - c % 2;

    uint64_t below = middle / 4;
    uint64_t tens = below / 10;
    bool down = lower <= 40 * tens;
    bool up = 40 * tens + 40 <= upper;
    if (tens && down != up) {
        *exponent = k + 1;
        return tens + up;
    }
    *exponent = k;
    down = lower <= 4 * below;
    up = 4 * below + 4 <= upper;
    return below + (down != up ? up : middle + below % 2 > 4 * below + 2);
}

/* Writes backward from `end`, and returns the start. */
static char *write_digits(uint64_t number, char *end) {
    static const char pairs[] = "00010203040506070809101112131415161718192021222324"
                                "25262728293031323334353637383940414243444546474849"
                                "50515253545556575859606162636465666768697071727374"
                                "75767778798081828384858687888990919293949596979899";
    for (; number >= 100; number /= 100) {
        end -= 2;
        memcpy(end, pairs + 2 * (number % 100), 2);
    }
    memcpy(end - 2, pairs + 2 * number, 2);
    return end - 1 - (number >= 10);
}

static char *append(char *out, const char *bytes, int length) {
    memcpy(out, bytes, (size_t)length);
    return out + length;
}

static char *write_scientific(char *out, const char *digits, int count, int exponent) {
    *out++ = digits[0];
    if (count > 1) {
        *out++ = '.';
        out = append(out, digits + 1, count - 1);
    }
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
    int exponent = 0;
    char room[24];
    char *end = room + sizeof room;
    const char *digits = write_digits(shortest_digits(value, &exponent), end);
    int count = (int)(end - digits);
    int point = count + exponent; /* digits before the decimal point */
    while (digits[count - 1] == '0') {
        count--;
    }
    if (point < -3 || point > 16) {
        return write_scientific(out, digits, count, point - 1);
    }
    if (point <= 0) {
        return append(append(out, "0.000", 2 - point), digits, count);
    }
    if (point >= count) {
        return append(append(out, digits, count), "000000000000000", point - count);
    }
    out = append(out, digits, point);
    *out++ = '.';
    return append(out, digits + point, count - point);
}

size_t format_shortest(double value, char out[SHORTEST_SIZE]) {
    char *at = out;
    if (signbit(value) && !isnan(value)) {
        *at++ = '-';
    }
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
