#ifndef SERVER_HTTP_SERVE_H
#define SERVER_HTTP_SERVE_H

#include "server/settings.h"

/* Runs the HTTP service, on the task's kernel, until SIGTERM or SIGINT. */
bool serve(struct task *task, const struct settings *settings);

#endif
