/* A line of progress on standard error, if that is a terminal and the job runs past a second. */
#ifndef SERVER_CLI_PROGRESS_H
#define SERVER_CLI_PROGRESS_H

#include "api/base/task.h"

struct progress {
    const char *activity;
    double next_update;
    bool is_shown;
};

/* Follows what the task reports until progress_end(). */
void progress_begin(struct task *task, struct progress *progress, const char *activity);
void progress_end(struct task *task, const struct progress *progress);

/* Prints the task's notices on standard error, once its progress has ended. */
void print_notices(const struct task *task);

#endif
