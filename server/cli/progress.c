#include "server/cli/progress.h"

#include <stdio.h>
#include <unistd.h>

#include "server/system.h"

#define QUIET_SECONDS 1.0
#define UPDATE_SECONDS 0.1
#define CLEAR_LINE "\r\033[K"

static bool show(void *context, double fraction)
{
    struct progress *progress = context;
    if (now() >= progress->next_update) {
        fprintf(stderr, CLEAR_LINE "isine: %s %3.0f%%", progress->activity, 100 * fraction);
        progress->next_update = now() + UPDATE_SECONDS;
        progress->is_shown = true;
    }
    return true;
}

void progress_begin(struct task *task, struct progress *progress, const char *activity)
{
    *progress = (struct progress){activity, now() + QUIET_SECONDS, false};
    task->on_progress = isatty(STDERR_FILENO) ? show : NULL;
    task->context = progress;
}

void progress_end(struct task *task, const struct progress *progress)
{
    task->on_progress = NULL;
    task->context = NULL;
    if (progress->is_shown)
        fputs(CLEAR_LINE, stderr);
}

void print_notices(const struct task *task)
{
    FOR_EACH_NOTICE(notice, &task->notices)
        fprintf(stderr, "isine: %s\n", notice);
}
