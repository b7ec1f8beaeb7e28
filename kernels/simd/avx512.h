/* The vector vocabulary for AVX-512 F and DQ. */
#ifndef FUGAX_KERNELS_SIMD_AVX512_H
#define FUGAX_KERNELS_SIMD_AVX512_H

#include <immintrin.h>
#include <sleef.h>

#define KERNEL(name) fgx_##name##_avx512
#define LANES 8

typedef double vec __attribute__((vector_size(64)));
typedef __mmask8 mask;

INLINE vec splat(double x) {
    return _mm512_set1_pd(x);
}

INLINE vec madd(vec a, vec b, vec c) {
    return _mm512_fmadd_pd(a, b, c);
}
INLINE vec nmadd(vec a, vec b, vec c) {
    return _mm512_fnmadd_pd(a, b, c);
}

INLINE mask less(vec a, vec b) {
    return _mm512_cmp_pd_mask(a, b, _CMP_LT_OQ);
}
INLINE mask at_most(vec a, vec b) {
    return _mm512_cmp_pd_mask(a, b, _CMP_LE_OQ);
}
INLINE mask equal(vec a, vec b) {
    return _mm512_cmp_pd_mask(a, b, _CMP_EQ_OQ);
}
INLINE mask both(mask a, mask b) {
    return a & b;
}
INLINE mask either(mask a, mask b) {
    return a | b;
}
INLINE mask unless(mask a, mask b) {
    return a & (mask)~b;
}
INLINE unsigned lanes_of(mask m) {
    return m;
}
INLINE mask mask_of(unsigned lanes) {
    return (mask)lanes;
}

INLINE vec choose(mask m, vec yes, vec no) {
    return _mm512_mask_blend_pd(m, no, yes);
}
INLINE vec lesser(vec a, vec b) {
    return _mm512_min_pd(a, b);
}
INLINE vec greater(vec a, vec b) {
    return _mm512_max_pd(a, b);
}
INLINE vec magnitude(vec x) {
    return _mm512_abs_pd(x);
}

INLINE vec times_sign(vec x, vec sign) {
    enum { A_XOR_B_AND_C = 0x78 };
    return (vec)_mm512_ternarylogic_epi64((__m512i)x, (__m512i)sign, _mm512_set1_epi64(INT64_MIN),
                                          A_XOR_B_AND_C);
}

INLINE vec merge_bits(vec a, vec b) {
    return _mm512_or_pd(a, b);
}
INLINE mask sign_set(vec x) {
    return _mm512_movepi64_mask((__m512i)x);
}

/* The 14-bit estimates, refined, have four times the throughput of the divider. A lone quotient
 * that the next step waits for is quicker by division. */
INLINE vec recip(vec x) {
    vec r = _mm512_rcp14_pd(x);
    r = madd(nmadd(x, r, splat(1)), r, r);
    return madd(nmadd(x, r, splat(1)), r, r);
}

INLINE vec recip_root(vec x) {
    vec r = _mm512_rsqrt14_pd(x);
    vec half = 0.5 * x;
    r = madd(nmadd(half * r, r, splat(0.5)), r, r);
    return madd(nmadd(half * r, r, splat(0.5)), r, r);
}

INLINE vec square_root(vec x) {
    return _mm512_sqrt_pd(x);
}
INLINE vec rough_recip_root(vec x) {
    return _mm512_rsqrt14_pd(x);
}

INLINE vec rough_recip_cbrt(vec x) {
    __m512i third =
        _mm512_mul_epu32(_mm512_srli_epi64((__m512i)x, 32), _mm512_set1_epi64(0x55555555));
    return (vec)_mm512_sub_epi64(_mm512_set1_epi64(0x553EE80000000000), third);
}

INLINE vec split_exponent(vec x, vec *e) {
    enum { POSITIVE_OR_NAN = _MM_MANT_SIGN_zero | _MM_MANT_SIGN_nan };
    vec m = _mm512_getmant_pd(x, _MM_MANT_NORM_1_2, (_MM_MANTISSA_SIGN_ENUM)POSITIVE_OR_NAN);
    vec exponent = _mm512_getexp_pd(x);
    mask large = less(splat(0x1.6a09e667f3bcdp0), m);
    *e = _mm512_mask_add_pd(exponent, large, exponent, splat(1));
    return _mm512_mask_mul_pd(m, large, m, splat(0.5));
}
INLINE vec times_power_of_two(vec x, vec k) {
    return _mm512_scalef_pd(x, k);
}

INLINE vec raised(vec x, vec y) {
    return Sleef_powd8_u10avx512f(x, y);
}

INLINE vec permute(vec x, uint64_t sources) {
    return _mm512_permutexvar_pd(_mm512_cvtepu8_epi64(_mm_cvtsi64_si128((int64_t)sources)), x);
}

INLINE vec load_first(const double *from, size_t count) {
    return _mm512_maskz_loadu_pd((mask)((1U << count) - 1), from);
}
INLINE void store_first(double *to, vec x, size_t count) {
    _mm512_mask_storeu_pd(to, (mask)((1U << count) - 1), x);
}

INLINE void stream(double *to, vec x) {
    _mm512_stream_pd(to, x);
}
INLINE void finish_streams(void) {
    _mm_sfence();
}

/* Loads bring the halves together, which saves a third of the shuffles. */
INLINE void load_transposed(const double *from, size_t step, vec rows[LANES]) {
    const __m512i low = _mm512_setr_epi64(0, 1, 8, 9, 4, 5, 12, 13);
    const __m512i high = _mm512_setr_epi64(2, 3, 10, 11, 6, 7, 14, 15);
    for (size_t half = 0; half < LANES; half += 4) {
        vec fours[4];
        for (size_t k = 0; k < 4; k++) {
            fours[k] =
                _mm512_insertf64x4(_mm512_castpd256_pd512(_mm256_loadu_pd(from + k * step + half)),
                                   _mm256_loadu_pd(from + (k + 4) * step + half), 1);
        }
        vec even[] = {_mm512_unpacklo_pd(fours[0], fours[1]),
                      _mm512_unpacklo_pd(fours[2], fours[3])};
        vec odd[] = {_mm512_unpackhi_pd(fours[0], fours[1]),
                     _mm512_unpackhi_pd(fours[2], fours[3])};
        rows[half] = _mm512_permutex2var_pd(even[0], low, even[1]);
        rows[half + 1] = _mm512_permutex2var_pd(odd[0], low, odd[1]);
        rows[half + 2] = _mm512_permutex2var_pd(even[0], high, even[1]);
        rows[half + 3] = _mm512_permutex2var_pd(odd[0], high, odd[1]);
    }
}

INLINE void transpose(vec rows[LANES]) {
    enum { EVEN_PAIRS = 0x88, ODD_PAIRS = 0xDD };
    vec twos[LANES];
    vec fours[LANES];
    for (size_t k = 0; k < LANES; k += 2) {
        twos[k] = _mm512_unpacklo_pd(rows[k], rows[k + 1]);
        twos[k + 1] = _mm512_unpackhi_pd(rows[k], rows[k + 1]);
    }
    for (size_t k = 0; k < 4; k++) {
        size_t at = k / 2 * 4 + k % 2;
        fours[at] = _mm512_shuffle_f64x2(twos[at], twos[at + 2], EVEN_PAIRS);
        fours[at + 2] = _mm512_shuffle_f64x2(twos[at], twos[at + 2], ODD_PAIRS);
    }
    for (size_t k = 0; k < 4; k++) {
        rows[k] = _mm512_shuffle_f64x2(fours[k], fours[k + 4], EVEN_PAIRS);
        rows[k + 4] = _mm512_shuffle_f64x2(fours[k], fours[k + 4], ODD_PAIRS);
    }
}

#endif
