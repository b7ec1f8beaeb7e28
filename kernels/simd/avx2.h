/* The vector vocabulary for AVX2 with FMA. */
#ifndef FUGAX_KERNELS_SIMD_AVX2_H
#define FUGAX_KERNELS_SIMD_AVX2_H

#include <immintrin.h>
#include <sleef.h>

#define KERNEL(name) fgx_##name##_avx2
#define LANES 4

typedef double vec __attribute__((vector_size(32)));
typedef vec mask;

INLINE vec splat(double x) {
    return _mm256_set1_pd(x);
}

INLINE vec madd(vec a, vec b, vec c) {
    return _mm256_fmadd_pd(a, b, c);
}
INLINE vec nmadd(vec a, vec b, vec c) {
    return _mm256_fnmadd_pd(a, b, c);
}

INLINE mask less(vec a, vec b) {
    return _mm256_cmp_pd(a, b, _CMP_LT_OQ);
}
INLINE mask at_most(vec a, vec b) {
    return _mm256_cmp_pd(a, b, _CMP_LE_OQ);
}
INLINE mask equal(vec a, vec b) {
    return _mm256_cmp_pd(a, b, _CMP_EQ_OQ);
}
INLINE mask both(mask a, mask b) {
    return _mm256_and_pd(a, b);
}
INLINE mask either(mask a, mask b) {
    return _mm256_or_pd(a, b);
}
INLINE mask unless(mask a, mask b) {
    return _mm256_andnot_pd(b, a);
}
INLINE unsigned lanes_of(mask m) {
    return (unsigned)_mm256_movemask_pd(m);
}

INLINE mask mask_of(unsigned lanes) {
    __m256i bits = _mm256_setr_epi64x(1, 2, 4, 8);
    return (mask)_mm256_cmpeq_epi64(_mm256_and_si256(_mm256_set1_epi64x(lanes), bits), bits);
}

INLINE vec choose(mask m, vec yes, vec no) {
    return _mm256_blendv_pd(no, yes, m);
}
INLINE vec lesser(vec a, vec b) {
    return _mm256_min_pd(a, b);
}
INLINE vec greater(vec a, vec b) {
    return _mm256_max_pd(a, b);
}
INLINE vec magnitude(vec x) {
    return _mm256_andnot_pd(splat(-0.0), x);
}
INLINE vec times_sign(vec x, vec sign) {
    return _mm256_xor_pd(x, _mm256_and_pd(sign, splat(-0.0)));
}

INLINE vec merge_bits(vec a, vec b) {
    return _mm256_or_pd(a, b);
}
INLINE mask sign_set(vec x) {
    return (mask)_mm256_cmpgt_epi64(_mm256_setzero_si256(), (__m256i)x);
}

INLINE vec recip(vec x) {
    return 1.0 / x;
}
INLINE vec square_root(vec x) {
    return _mm256_sqrt_pd(x);
}
INLINE vec recip_root(vec x) {
    return 1.0 / square_root(x);
}
INLINE vec rough_recip_root(vec x) {
    return recip_root(x);
}

INLINE vec rough_recip_cbrt(vec x) {
    __m256i third =
        _mm256_mul_epu32(_mm256_srli_epi64((__m256i)x, 32), _mm256_set1_epi64x(0x55555555));
    return (vec)_mm256_sub_epi64(_mm256_set1_epi64x(0x553EE80000000000), third);
}

/* x = 2^e m, with m from 1/sqrt(2) to sqrt(2). For zero, infinity, NaN and a negative x, m is
 * finite or NaN and e ln 2 + ln m is the logarithm. */
INLINE vec split_exponent(vec x, vec *e) {
    typedef uint64_t bits __attribute__((vector_size(32)));
    const uint64_t least_m = 0x3FE6A09E667F3BCD;
    const uint64_t one = 0x3FF0000000000000;
    bits carried = (bits)x + (one - least_m);
    *e = (vec)((carried >> 52) | (bits)splat(0x1p52)) - (0x1p52 + 1023);
    mask ordinary = both(less(splat(0), x), less(x, splat(INFINITY)));
    if (__builtin_expect(lanes_of(ordinary) != (1U << LANES) - 1, 0)) {
        vec special = choose(equal(x, splat(0)), splat(-INFINITY), either(x, less(x, splat(0))));
        *e = choose(ordinary, *e, special);
    }
    return (vec)((carried & 0xFFFFFFFFFFFFF) + least_m);
}

/* x 2^k, for x near 1 and a whole k from -1022 to 1024. */
INLINE vec times_power_of_two(vec x, vec k) {
    return (x + x) * (vec)_mm256_slli_epi64((__m256i)(k + (0x1p52 + 1022)), 52);
}

INLINE vec raised(vec x, vec y) {
    return Sleef_powd4_u10avx2(x, y);
}

INLINE vec permute(vec x, uint64_t sources) {
    __m128i lanes = _mm_cvtsi64_si128((int64_t)(2 * sources));
    __m256i halves =
        _mm256_cvtepu8_epi32(_mm_unpacklo_epi8(lanes, _mm_add_epi8(lanes, _mm_set1_epi8(1))));
    return (vec)_mm256_permutevar8x32_ps((__m256)x, halves);
}

/* Without masked moves, which are slow on AMD's CPUs. */
INLINE vec load_first(const double *from, size_t count) {
    return _mm256_set_m128d(_mm_load_sd(from + count - 1), _mm_loadu_pd(from));
}
INLINE void store_first(double *to, vec x, size_t count) {
    _mm_store_sd(to + count - 1, _mm256_extractf128_pd(x, 1));
    _mm_storeu_pd(to, _mm256_castpd256_pd128(x));
}

INLINE void stream(double *to, vec x) {
    _mm256_stream_pd(to, x);
}
INLINE void finish_streams(void) {
    _mm_sfence();
}

INLINE void load_transposed(const double *from, size_t step, vec rows[LANES]) {
    for (size_t half = 0; half < LANES; half += 2) {
        vec even = _mm256_loadu2_m128d(from + 2 * step + half, from + half);
        vec odd = _mm256_loadu2_m128d(from + 3 * step + half, from + step + half);
        rows[half] = _mm256_unpacklo_pd(even, odd);
        rows[half + 1] = _mm256_unpackhi_pd(even, odd);
    }
}

INLINE void transpose(vec rows[LANES]) {
    enum { LOW_HALVES = 0x20, HIGH_HALVES = 0x31 };
    vec even[2] = {_mm256_unpacklo_pd(rows[0], rows[1]), _mm256_unpacklo_pd(rows[2], rows[3])};
    vec odd[2] = {_mm256_unpackhi_pd(rows[0], rows[1]), _mm256_unpackhi_pd(rows[2], rows[3])};
    rows[0] = _mm256_permute2f128_pd(even[0], even[1], LOW_HALVES);
    rows[1] = _mm256_permute2f128_pd(odd[0], odd[1], LOW_HALVES);
    rows[2] = _mm256_permute2f128_pd(even[0], even[1], HIGH_HALVES);
    rows[3] = _mm256_permute2f128_pd(odd[0], odd[1], HIGH_HALVES);
}

#endif
