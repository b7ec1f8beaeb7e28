/* Powers of ten, for turning doubles into decimals and back. */
#ifndef FUGAX_CLI_POWERS_H
#define FUGAX_CLI_POWERS_H

__extension__ typedef unsigned __int128 uint128;

enum { LEAST_POWER = -292, GREATEST_POWER = 324 };

/* The leading 128 bits of each, rounded up. */
extern uint128 powers_of_ten[GREATEST_POWER - LEAST_POWER + 1];

/* Call this once, before any number is read from CSV or formatted. */
void prepare_powers(void);

/* floor(log2(10^k)); the constant is the logarithm in fixed point. */
static inline int binary_exponent(int k) {
    return (k * 1741647) >> 19;
}

#endif
