/* A function of T with its derivatives, of which the first `order` (0 to 2) are meaningful. */
#ifndef FUGAX_KERNELS_NUMERICS_SERIES_H
#define FUGAX_KERNELS_NUMERICS_SERIES_H

#include "kernels/simd/simd.h"

#define ORDERS 3

/* Makes the call with ORDER as a constant, so that the compiler drops the derivatives past it. */
// clang-format off
#define ORDER_IS(value, ...) do { const int ORDER = value; __VA_ARGS__; } while (0)
#define WITH_ORDER(order, ...)                      \
    do {                                            \
        switch (order) {                            \
        case 0: ORDER_IS(0, __VA_ARGS__); break;    \
        case 1: ORDER_IS(1, __VA_ARGS__); break;    \
        default: ORDER_IS(2, __VA_ARGS__);          \
        }                                           \
    } while (0)
// clang-format on

struct series {
    vec by[ORDERS];
};

INLINE struct series constant_series(vec value) {
    return (struct series){{value, zero(), zero()}};
}

INLINE struct series series_sum(struct series a, struct series b) {
    return (struct series){{a.by[0] + b.by[0], a.by[1] + b.by[1], a.by[2] + b.by[2]}};
}

INLINE struct series series_difference(struct series a, struct series b) {
    return (struct series){{a.by[0] - b.by[0], a.by[1] - b.by[1], a.by[2] - b.by[2]}};
}

INLINE struct series series_scaled(struct series a, vec factor) {
    return (struct series){{factor * a.by[0], factor * a.by[1], factor * a.by[2]}};
}

/* factor a + b */
INLINE struct series series_madd(vec factor, struct series a, struct series b) {
    return (struct series){{madd(factor, a.by[0], b.by[0]), madd(factor, a.by[1], b.by[1]),
                            madd(factor, a.by[2], b.by[2])}};
}

INLINE struct series series_product(struct series a, struct series b) {
    return (struct series){
        {a.by[0] * b.by[0], madd(a.by[1], b.by[0], a.by[0] * b.by[1]),
         madd(a.by[2], b.by[0], madd(2.0 * a.by[1], b.by[1], a.by[0] * b.by[2]))}};
}

INLINE struct series series_recip(struct series a) {
    vec r = recip(a.by[0]);
    vec slope = -a.by[1] * r * r;
    return (struct series){{r, slope, -r * madd(2.0 * a.by[1], slope, a.by[2] * r)}};
}

INLINE struct series series_exp(struct series a) {
    vec e = exponential(a.by[0]);
    return (struct series){{e, e * a.by[1], e * madd(a.by[1], a.by[1], a.by[2])}};
}

/* The series of a power law whose value is known: value = constant T^exponent. */
INLINE struct series power_law(vec value, double exponent, vec inv_T) {
    vec slope = exponent * value * inv_T;
    return (struct series){{value, slope, (exponent - 1) * slope * inv_T}};
}

/* A polynomial in t, where dt/dT = 1. */
INLINE struct series series_polynomial(vec t, const double *c, size_t terms) {
    struct series sum = constant_series(splat(c[terms - 1]));
    for (size_t k = terms - 1; k > 0; k--) {
        sum.by[2] = madd(sum.by[2], t, 2.0 * sum.by[1]);
        sum.by[1] = madd(sum.by[1], t, sum.by[0]);
        sum.by[0] = madd(sum.by[0], t, splat(c[k - 1]));
    }
    return sum;
}

/* In memory, the derivatives of a list of `width` functions follow that list. */
INLINE struct series load_series(const vec *at, size_t width, int order) {
    return (struct series){
        {at[0], order > 0 ? at[width] : zero(), order > 1 ? at[2 * width] : zero()}};
}

INLINE void store_series(vec *at, size_t width, int order, struct series a) {
    at[0] = a.by[0];
    if (order > 0) {
        at[width] = a.by[1];
    }
    if (order > 1) {
        at[2 * width] = a.by[2];
    }
}

INLINE void add_series(vec *at, size_t width, int order, struct series a) {
    store_series(at, width, order, series_sum(load_series(at, width, order), a));
}

#endif
