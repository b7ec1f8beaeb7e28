/* The vector vocabulary for any CPU: two lanes, which compilers map to SSE2 or NEON. */
#ifndef FUGAX_KERNELS_SIMD_PORTABLE_H
#define FUGAX_KERNELS_SIMD_PORTABLE_H

#define KERNEL(name) fgx_##name##_portable
#define LANES 2

typedef double vec __attribute__((vector_size(16)));
/* Two words a lane: SSE2 has no 64-bit integer comparison, and gcc 12 fails for want of one. */
typedef int32_t mask __attribute__((vector_size(16)));
typedef uint64_t vec_bits __attribute__((vector_size(16)));

INLINE vec splat(double x) {
    return (vec){x, x};
}

/* a b + c and c - a b, fused where the instruction set can. */
INLINE vec madd(vec a, vec b, vec c) {
    return a * b + c;
}
INLINE vec nmadd(vec a, vec b, vec c) {
    return c - a * b;
}

/* Comparisons with NaN are false. */
INLINE mask less(vec a, vec b) {
    return (mask)(a < b);
}
INLINE mask at_most(vec a, vec b) {
    return (mask)(a <= b);
}
INLINE mask equal(vec a, vec b) {
    return (mask)(a == b);
}
INLINE mask both(mask a, mask b) {
    return a & b;
}
INLINE mask either(mask a, mask b) {
    return a | b;
}
INLINE mask unless(mask a, mask b) {
    return a & ~b;
}

/* A mask as a bit per lane, and back. */
INLINE unsigned lanes_of(mask m) {
    return (unsigned)((m[0] & 1) | (m[2] & 2));
}
INLINE mask mask_of(unsigned lanes) {
    return (mask)(vec_bits){-(uint64_t)(lanes & 1), -(uint64_t)(lanes >> 1 & 1)};
}

INLINE vec choose(mask m, vec yes, vec no) {
    return (vec)(((mask)yes & m) | ((mask)no & ~m));
}

/* These two give b if either is NaN. */
INLINE vec lesser(vec a, vec b) {
    return choose(less(a, b), a, b);
}
INLINE vec greater(vec a, vec b) {
    return choose(less(b, a), a, b);
}

INLINE vec magnitude(vec x) {
    return (vec)((vec_bits)x << 1 >> 1);
}

/* x, negated where the sign bit of `sign` is set. */
INLINE vec times_sign(vec x, vec sign) {
    return (vec)((vec_bits)x ^ ((vec_bits)sign >> 63 << 63));
}

/* The bitwise or, and the lanes whose sign bit is set. */
INLINE vec merge_bits(vec a, vec b) {
    return (vec)((vec_bits)a | (vec_bits)b);
}
INLINE mask sign_set(vec x) {
    return less(times_sign(splat(1), x), splat(0));
}

INLINE vec square_root(vec x) {
    return (vec){sqrt(x[0]), sqrt(x[1])};
}

/* 1/x and 1/sqrt(x) to about an ulp, for finite x other than 0. */
INLINE vec recip(vec x) {
    return 1.0 / x;
}
INLINE vec recip_root(vec x) {
    return 1.0 / square_root(x);
}

/* 1/sqrt(x) to 1e-4, and 1/cbrt(x) to 4 % from a third of the exponent. */
INLINE vec rough_recip_root(vec x) {
    return recip_root(x);
}
INLINE vec rough_recip_cbrt(vec x) {
    return (vec)(0x553EE80000000000U - ((vec_bits)x >> 32) * 0x55555555U);
}

INLINE vec logarithm(vec x) {
    return (vec){log(x[0]), log(x[1])};
}
INLINE vec exponential(vec x) {
    return (vec){exp(x[0]), exp(x[1])};
}
INLINE vec raised(vec x, vec y) {
    return (vec){pow(x[0], y[0]), pow(x[1], y[1])};
}

/* Lane k of the result is the lane of x that byte k of `sources` names. */
INLINE vec permute(vec x, uint64_t sources) {
    return (vec){x[sources & 1], x[sources >> 8 & 1]};
}

/* Move the first `count` lanes, and touch no memory past them. `count` is from 2 to LANES - 1, so
 * only wider vectors need them. */
INLINE vec load_first(const double *from, size_t count) {
    return (vec){from[0], from[count - 1]};
}
INLINE void store_first(double *to, vec x, size_t count) {
    to[0] = x[0];
    to[count - 1] = x[1];
}

/* An aligned store that may bypass the caches, and what lets other threads see such stores. */
INLINE void stream(double *to, vec x) {
    to[0] = x[0];
    to[1] = x[1];
}
INLINE void finish_streams(void) {}

/* These swap lanes and rows. The first reads rows that start `step` apart. */
INLINE void load_transposed(const double *from, size_t step, vec rows[LANES]) {
    rows[0] = (vec){from[0], from[step]};
    rows[1] = (vec){from[1], from[step + 1]};
}
INLINE void transpose(vec rows[LANES]) {
    vec first = {rows[0][0], rows[1][0]};
    rows[1] = (vec){rows[0][1], rows[1][1]};
    rows[0] = first;
}

#endif
