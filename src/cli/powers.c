#include "powers.h"

#include <stdint.h>

enum { LIMBS = 16 };

uint128 powers_of_ten[GREATEST_POWER - LEAST_POWER + 1];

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
void prepare_powers(void) {
    uint64_t rising[LIMBS] = {[2] = 1};
    uint64_t falling[LIMBS] = {[LIMBS - 1] = UINT64_C(1) << 63U};
    for (int k = 0; k <= GREATEST_POWER; k++) {
        powers_of_ten[k - LEAST_POWER] = leading_bits(rising) + (k > 55);
        if (k > 0 && -k >= LEAST_POWER) {
            powers_of_ten[-k - LEAST_POWER] = leading_bits(falling) + 1;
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
