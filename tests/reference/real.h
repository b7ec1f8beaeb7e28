/* The number type of the models. The reference takes IEEE quadruple precision (34 digits), and the
 * flash's audit compiles the same formulas with REAL_IS_DOUBLE, for speed. */
#ifndef TESTS_REAL_H
#define TESTS_REAL_H

#ifdef REAL_IS_DOUBLE
#include <math.h>
typedef double real;
#define REAL_FUNCTION(name) name
#else

#if !defined(__clang__)
__extension__ typedef _Float128 real;
#elif defined(__x86_64__)
typedef __float128 real;
#else
typedef long double real;
#endif

/* glibc hides these from strict C11 and from clang. */
real expf128(real x);
real logf128(real x);
real powf128(real x, real y);
real sqrtf128(real x);
#define REAL_FUNCTION(name) name##f128
#endif

#define real_exp REAL_FUNCTION(exp)
#define real_log REAL_FUNCTION(log)
#define real_pow REAL_FUNCTION(pow)
#define real_sqrt REAL_FUNCTION(sqrt)

#endif
