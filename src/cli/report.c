#include "report.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { MESSAGE_SIZE = 2048 };

static enum exit_code recorded_code;
static char recorded_message[MESSAGE_SIZE];
static bool silent;

/* Messages quote the user's files, whose control characters must not reach a terminal. */
static void print_message(const char *prefix, char *message) {
    for (char *at = message; *at; at++) {
        if ((unsigned char)*at < ' ' || *at == '\x7F') {
            *at = ' ';
        }
    }
    (void)fprintf(stderr, "fugax: %s%s\n", prefix, message);
}

void record_failure(enum exit_code code, const char *format, ...) {
    if (recorded_code) {
        return;
    }
    recorded_code = code;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(recorded_message, sizeof recorded_message, format, arguments);
    va_end(arguments);
}

bool succeeded(fugax_code code, const fugax_error *error) {
    bool wrong_request = code == FUGAX_ERROR_ARGUMENT || code == FUGAX_ERROR_MISSING ||
                         code == FUGAX_ERROR_UNSUPPORTED;
    return code == FUGAX_OK || fail(wrong_request ? EXIT_USAGE : EXIT_FILE, "%s", error->message);
}

void locate_failure(const char *format, ...) {
    char place[MESSAGE_SIZE / 2];
    char cause[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(place, sizeof place, format, arguments);
    va_end(arguments);
    memcpy(cause, recorded_message, sizeof cause);
    (void)snprintf(recorded_message, sizeof recorded_message, "%s: %.1000s", place, cause);
}

void extend_failure(const char *format, ...) {
    size_t length = strlen(recorded_message);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(recorded_message + length, sizeof recorded_message - length, format, arguments);
    va_end(arguments);
}

enum exit_code failure_code(void) {
    return recorded_code;
}

void print_failure(void) {
    print_message("", recorded_message);
}

void clear_failure(void) {
    recorded_code = EXIT_DONE;
}

__attribute__((format(printf, 2, 0))) static void remark(const char *prefix, const char *format,
                                                         va_list arguments) {
    char message[MESSAGE_SIZE];
    (void)vsnprintf(message, sizeof message, format, arguments);
    if (!silent) {
        print_message(prefix, message);
    }
}

void warn(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    remark("warning: ", format, arguments);
    va_end(arguments);
}

void hint(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    remark("hint: ", format, arguments);
    va_end(arguments);
}

void silence_warnings(void) {
    silent = true;
}
