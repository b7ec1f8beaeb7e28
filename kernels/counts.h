/* Variants of a kernel for small numbers of components, from the same source.
 *
 * WITH_COUNT(count, call) makes the call, in which COUNT stands for `count`: as a constant where
 * that is small, so that the loops unroll and their vectors stay in registers. The variants take
 * most of the time to compile, so only optimised builds of the wide kernels have them. */
#ifndef FUGAX_KERNELS_COUNTS_H
#define FUGAX_KERNELS_COUNTS_H

#include "simd/simd.h"

#define MOST_UNROLLED 12

#define IS_UNROLLED(count) (__builtin_constant_p(count) && (count) <= MOST_UNROLLED)

#define COUNT_IS(value, ...)                                                                       \
    {                                                                                              \
        const size_t COUNT = value;                                                                \
        __VA_ARGS__;                                                                               \
    }

#ifdef KERNELS_UNROLLED
#define WITH_COUNT(count, ...)                                                                     \
    switch (count) {                                                                               \
    case 2:                                                                                        \
        COUNT_IS(2, __VA_ARGS__) break;                                                            \
    case 3:                                                                                        \
        COUNT_IS(3, __VA_ARGS__) break;                                                            \
    case 4:                                                                                        \
        COUNT_IS(4, __VA_ARGS__) break;                                                            \
    case 5:                                                                                        \
        COUNT_IS(5, __VA_ARGS__) break;                                                            \
    case 6:                                                                                        \
        COUNT_IS(6, __VA_ARGS__) break;                                                            \
    case 7:                                                                                        \
        COUNT_IS(7, __VA_ARGS__) break;                                                            \
    case 8:                                                                                        \
        COUNT_IS(8, __VA_ARGS__) break;                                                            \
    case 9:                                                                                        \
        COUNT_IS(9, __VA_ARGS__) break;                                                            \
    case 10:                                                                                       \
        COUNT_IS(10, __VA_ARGS__) break;                                                           \
    case 11:                                                                                       \
        COUNT_IS(11, __VA_ARGS__) break;                                                           \
    case 12:                                                                                       \
        COUNT_IS(12, __VA_ARGS__) break;                                                           \
    default:                                                                                       \
        COUNT_IS(count, __VA_ARGS__)                                                               \
    }
#else
#define WITH_COUNT(count, ...) COUNT_IS(count, __VA_ARGS__)
#endif

#endif
