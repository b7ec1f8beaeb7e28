/* The logarithm and the exponential for x86's instruction sets, within 2 ulps. They are inline,
 * since a call to SLEEF spills every register, which costs more than the function.
 *
 * Zero, infinity and NaN behave as in the C library. Denormal arguments and results count as zero,
 * as everywhere in the kernels, and so may an exponential below 4e-308. */
#ifndef FUGAX_KERNELS_SIMD_ELEMENTARY_H
#define FUGAX_KERNELS_SIMD_ELEMENTARY_H

#define LN_TWO 0x1.62e42fefa39efp-1
#define LN_TWO_REST 0x1.abc9e3b39803fp-56

/* As `polynomial`, in two chains of half the length, of the even and of the odd terms. */
INLINE vec paired_polynomial(vec x, const double *c, size_t terms) {
    vec square = x * x;
    vec chains[2];
    chains[(terms - 1) % 2] = splat(c[terms - 1]);
    chains[terms % 2] = splat(c[terms - 2]);
#pragma GCC unroll 8
    for (size_t k = terms - 2; k > 0; k--) {
        chains[(k - 1) % 2] = madd(chains[(k - 1) % 2], square, splat(c[k - 1]));
    }
    return madd(chains[1], x, chains[0]);
}

/* With x = 2^e (1 + f) and s = f/(2 + f),  ln(1 + f) = 2 s + s^3 P(s^2) = f - s (f - s^2 P). The
 * last form damps the rounding of s. */
INLINE vec logarithm(vec x) {
    static const double P[] = {0.666666666666667,   0.39999999999899444, 0.2857142862600327,
                               0.22222211130259875, 0.18182889455675105, 0.1533171061820642,
                               0.14616585424934123};
    vec e;
    vec m = split_exponent(x, &e);
    vec f = m - 1.0;
    vec s = f / (m + 1.0);
    vec z = s * s;
    return madd(e, splat(LN_TWO), nmadd(s, nmadd(z, paired_polynomial(z, P, 7), f), f));
}

/* With x = k ln 2 + r,  exp x = 2^k (1 + r + r^2 Q(r)). */
INLINE vec exponential(vec x) {
    static const double Q[] = {0.5000000000000001,     0.16666666666666669,
                               0.04166666666662413,    0.008333333333330062,
                               0.0013888888917213717,  0.00019841269863053618,
                               2.4801521295954376e-05, 2.7557268459997064e-06,
                               2.7620088445409746e-07, 2.510038549551032e-08};
    const double underflows = -708.5;
    const double overflows = 710;
    const double rounding = 0x1.8p52; /* a sum with this has no fraction */
    x = clamp(x, splat(underflows), splat(overflows));
    vec k = madd(x, splat(1 / LN_TWO), splat(rounding)) - rounding;
    vec r = nmadd(k, splat(LN_TWO_REST), nmadd(k, splat(LN_TWO), x));
    return times_power_of_two(madd(r * r, paired_polynomial(r, Q, 10), r) + 1.0, k);
}

#endif
