/* Variants of a kernel for small numbers of components, from the same source.
 *
 * WITH_COUNT(count, call) makes the call, in which COUNT stands for `count`: as a constant where
 * that is small, so that the loops unroll and their vectors stay in registers. The variants take
 * most of the time to compile, so only optimised builds of the wide kernels have them. */
#ifndef FUGAX_KERNELS_NUMERICS_COUNTS_H
#define FUGAX_KERNELS_NUMERICS_COUNTS_H

#include "kernels/simd/simd.h"

#define MOST_UNROLLED 10

#define IS_UNROLLED(count) (__builtin_constant_p(count) && (count) <= MOST_UNROLLED)

// clang-format off

/* Runs the statement for i from 0 to count - 1. Compilers unroll plain loops of constant length by
 * themselves, but not the outer loop over a triangle. */
#define EACH_ROW(i, count, ...)                                        \
    do {                                                               \
        if (IS_UNROLLED(count)) {                                      \
            _Pragma("GCC unroll 10")                                   \
            for (size_t i = 0; (i) < (count); (i)++) { __VA_ARGS__; }  \
        } else {                                                       \
            for (size_t i = 0; (i) < (count); (i)++) { __VA_ARGS__; }  \
        }                                                              \
    } while (0)

#define COUNT_IS(value, ...) do { const size_t COUNT = value; __VA_ARGS__; } while (0)

#ifdef KERNELS_UNROLLED
#define WITH_COUNT(count, ...)                         \
    do {                                               \
        switch (count) {                               \
        case 2: COUNT_IS(2, __VA_ARGS__); break;       \
        case 3: COUNT_IS(3, __VA_ARGS__); break;       \
        case 4: COUNT_IS(4, __VA_ARGS__); break;       \
        case 5: COUNT_IS(5, __VA_ARGS__); break;       \
        case 6: COUNT_IS(6, __VA_ARGS__); break;       \
        case 7: COUNT_IS(7, __VA_ARGS__); break;       \
        case 8: COUNT_IS(8, __VA_ARGS__); break;       \
        case 9: COUNT_IS(9, __VA_ARGS__); break;       \
        case 10: COUNT_IS(10, __VA_ARGS__); break;     \
        default: COUNT_IS(count, __VA_ARGS__);         \
        }                                              \
    } while (0)
#else
#define WITH_COUNT(count, ...) COUNT_IS(count, __VA_ARGS__)
#endif

// clang-format on

#endif
