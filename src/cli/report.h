/* Failures and warnings. A failure is recorded where it happens and printed once, at the end. */
#ifndef FUGAX_CLI_REPORT_H
#define FUGAX_CLI_REPORT_H

#include <fugax/core.h>

#include <stdbool.h>

enum exit_code { EXIT_DONE, EXIT_FILE, EXIT_USAGE, EXIT_CELLS };

__attribute__((format(printf, 2, 3))) void record_failure(enum exit_code code, const char *format,
                                                          ...);

/* Records a failure unless there is one already, and is false. */
#define fail(...) (record_failure(__VA_ARGS__), false)

/* Whether a call of the library succeeded. If not, its error is recorded. */
bool succeeded(fugax_code code, const fugax_error *error);

/* Says where the recorded failure happened, in front of its message. */
__attribute__((format(printf, 1, 2))) void locate_failure(const char *format, ...);

/* Adds to the end of its message. */
__attribute__((format(printf, 1, 2))) void extend_failure(const char *format, ...);

enum exit_code failure_code(void);
void print_failure(void);
void clear_failure(void);

__attribute__((format(printf, 1, 2))) void warn(const char *format, ...);
__attribute__((format(printf, 1, 2))) void hint(const char *format, ...);
void silence_warnings(void);

#endif
