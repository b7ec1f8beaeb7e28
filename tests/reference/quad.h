/* IEEE quadruple precision (34 digits), with glibc's functions for it. They are declared here
 * because glibc hides them from strict C11 and from clang. */
#ifndef TESTS_QUAD_H
#define TESTS_QUAD_H

#if !defined(__clang__)
__extension__ typedef _Float128 quad;
#elif defined(__x86_64__)
typedef __float128 quad;
#else
typedef long double quad;
#endif

quad expf128(quad x);
quad logf128(quad x);
quad powf128(quad x, quad y);
quad sqrtf128(quad x);

#endif
