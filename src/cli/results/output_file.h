/* An output that appears whole or not at all: it is written as a draft beside its place, and
 * renamed at the end. There is one at a time. */
#ifndef FUGAX_CLI_OUTPUT_FILE_H
#define FUGAX_CLI_OUTPUT_FILE_H

#include <stdbool.h>
#include <stdio.h>

/* Starts a text output. A NULL path is standard output; devices and pipes are written directly. */
FILE *open_text_output(const char *path);

/* Lets the disk start on what has been written, so that the flush at the end is short. */
void start_writeback(FILE *stream);

/* Closes it. The draft takes its place unless a failure has been recorded. */
bool close_text_output(FILE *stream, const char *path);

/* Records that writing failed, with errno's reason. */
bool fail_to_write(const char *path);

/* Makes an empty draft and returns its name, or NULL. */
const char *start_draft(const char *path);

/* Claims disk space for the draft's whole length, so that a full disk shows before the work. */
bool reserve_draft(const char *path);

/* Renames the draft unless a failure has been recorded; else removes it. */
bool end_draft(const char *path);
void remove_draft(void);

bool is_same_file(const char *path, const char *other);

#endif
