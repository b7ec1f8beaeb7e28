/* What every Check program shares. A helper that cannot do its job fails the running test. */
#ifndef TESTS_SUPPORT_H
#define TESTS_SUPPORT_H

#include "random.h"
#include "table.h"

#include <check.h>
#include <fugax/fugax.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

/* Each program defines this, and calls tcase_add_test in it. It must not use threads: tests run in
 * forked children, where libgomp hangs if the parent has started a team. */
void add_tests(TCase *tests);

/* The instruction set named on the command line, or else FUGAX_ISA_AUTO. */
fugax_isa test_isa(void);

/* Fluids on test_isa(): tests/data/fluids/NAME.json, or one given as text. */
fugax_fluid *load_fluid(const char *name);
fugax_fluid *parse_fluid(const char *text);

/* Zeroed memory, to be released with free. */
void *allocate(size_t count, size_t size);

/* Fails with the library's message unless `code` is FUGAX_OK. */
void assert_ok(fugax_code code, const fugax_error *error);

/* Fails unless `code` is `expected`, and the error has that code and a message with `cause`. */
void assert_refused(fugax_code code, const fugax_error *error, fugax_code expected,
                    const char *cause);

/* Fails unless |actual - expected| <= tolerance, naming the case as printf would. Unlike Check's
 * assertions it costs no system call when it holds, so it suits long loops. */
__attribute__((format(printf, 4, 5))) void assert_near(double actual, double expected,
                                                       double tolerance, const char *format, ...);

/* As cheap as assert_near, for any condition. */
__attribute__((format(printf, 2, 3))) void assert_that(int condition, const char *format, ...);

#endif
