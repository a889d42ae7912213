/* The files that a command reads and writes. */
#ifndef SERVER_CLI_FILES_H
#define SERVER_CLI_FILES_H

#include <limits.h>

#include "api/base/bytes.h"

/* The path, or "standard input". */
const char *input_title(const char *path);

/* Reads a whole file, or standard input for "-", into scratch memory. */
bool read_input(struct task *task, const char *path, struct bytes *bytes);

/* A regular file is written under another name and moved into place when it is complete, so a
 * failure or an interrupt leaves what was there before. One may be open at a time. */
struct destination {
    const char *name;
    int fd;
    char target[PATH_MAX]; /* empty when writing to a stream or a device */
};

/* NULL and "-" are standard output. Refuses any file that read_input() has read, so read them all
 * first. Binary data is never sent to a terminal. */
bool destination_open(struct task *task, const char *path, bool is_binary,
                      struct destination *destination);
bool destination_write(struct task *task, const struct destination *destination, const char *data,
                       size_t size);

/* Keeps the file if `succeeded`, and returns whether all went well. */
bool destination_close(struct task *task, const struct destination *destination, bool succeeded);

bool flush_standard_output(struct task *task);

#endif
