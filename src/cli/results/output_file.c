#define _GNU_SOURCE /* for realpath, fallocate and sync_file_range */

#include "output_file.h"

#include "cli/report.h"
#include "cli/text.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static char target[PATH_MAX];
static char draft[PATH_MAX + 32];
static char full_draft[2 * PATH_MAX + 32]; /* good in any working folder */
static volatile sig_atomic_t has_draft;
static mode_t permissions;

bool fail_to_write(const char *path) {
    return fail(EXIT_FILE, "cannot write %s: %s", path ? path : "standard output", strerror(errno));
}

void remove_draft(void) {
    if (has_draft) {
        (void)unlink(full_draft);
        has_draft = 0;
    }
}

static void remove_draft_and_stop(int number) {
    remove_draft();
    (void)raise(number);
}

static void remove_draft_when_stopped(void) {
    static const int signals[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXCPU, SIGPIPE};
    struct sigaction action = {.sa_handler = remove_draft_and_stop, .sa_flags = (int)SA_RESETHAND};
    for (size_t k = 0; k < COUNT(signals); k++) {
        struct sigaction before;
        if (!sigaction(signals[k], NULL, &before) && before.sa_handler != SIG_IGN) {
            (void)sigaction(signals[k], &action, NULL);
        }
    }
    (void)atexit(remove_draft);
}

/* An earlier file keeps its permissions, and a link keeps pointing at it. */
static bool find_target(const char *path) {
    struct stat earlier;
    if (stat(path, &earlier) == 0) {
        if (!S_ISREG(earlier.st_mode)) {
            return fail(EXIT_FILE, "cannot write %s: it is not a regular file", path);
        }
        permissions = earlier.st_mode & 0777U;
        return (realpath(path, target) && access(target, W_OK) == 0) || fail_to_write(path);
    }
    if (errno != ENOENT) {
        return fail_to_write(path);
    }
    mode_t mask = umask(0);
    (void)umask(mask);
    permissions = 0666U & ~mask;
    (void)snprintf(target, sizeof target, "%s", path);
    return true;
}

const char *start_draft(const char *path) {
    if (!find_target(path)) {
        return NULL;
    }
    const char *slash = strrchr(target, '/');
    int folder = slash ? (int)(slash + 1 - target) : 0;
    (void)snprintf(draft, sizeof draft, "%.*sfugax-partial-XXXXXX", folder, target);
    remove_draft_when_stopped();
    int file = mkstemp(draft);
    if (file < 0) {
        (void)fail_to_write(path);
        return NULL;
    }
    char here[PATH_MAX];
    bool is_relative = *draft != '/' && getcwd(here, sizeof here);
    (void)snprintf(full_draft, sizeof full_draft, "%s%s%s", is_relative ? here : "",
                   is_relative ? "/" : "", draft);
    has_draft = 1;
    (void)close(file);
    return draft;
}

bool reserve_draft(const char *path) {
    bool is_full = false;
#ifdef __linux__
    int file = open(draft, O_WRONLY);
    is_full = fallocate(file, 0, 0, lseek(file, 0, SEEK_END)) != 0 &&
              (errno == ENOSPC || errno == EDQUOT);
    (void)close(file);
#endif
    return !is_full || fail_to_write(path);
}

/* Some file systems report a full disk only here. */
static bool flush_draft(void) {
    int file = open(draft, O_WRONLY);
    if (file < 0) {
        return false;
    }
    (void)fchmod(file, permissions);
    bool flushed = fsync(file) == 0 || errno == EINVAL;
    return close(file) == 0 && flushed;
}

bool end_draft(const char *path) {
    if (has_draft && !failure_code()) {
        if (flush_draft() && rename(draft, target) == 0) {
            has_draft = 0;
        } else {
            (void)fail_to_write(path);
        }
    }
    remove_draft();
    return !failure_code();
}

FILE *open_text_output(const char *path) {
    if (!path || is_same_file(path, "/dev/stdout")) {
        return stdout;
    }
    struct stat earlier;
    bool direct = stat(path, &earlier) == 0 && !S_ISREG(earlier.st_mode);
    const char *name = direct ? path : start_draft(path);
    FILE *stream = name ? fopen(name, "w") : NULL;
    if (!stream) {
        (void)fail_to_write(path);
        remove_draft();
    }
    return stream;
}

void start_writeback(FILE *stream) {
#ifdef __linux__
    if (has_draft) {
        (void)sync_file_range(fileno(stream), 0, 0, SYNC_FILE_RANGE_WRITE);
    }
#else
    (void)stream;
#endif
}

bool close_text_output(FILE *stream, const char *path) {
    bool damaged = ferror(stream);
    if ((stream == stdout ? fflush(stream) : fclose(stream)) != 0 || damaged) {
        (void)fail_to_write(path);
    }
    return end_draft(path);
}

bool is_same_file(const char *path, const char *other) {
    struct stat first;
    struct stat second;
    return path && other && stat(path, &first) == 0 && stat(other, &second) == 0 &&
           S_ISREG(first.st_mode) && first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}
