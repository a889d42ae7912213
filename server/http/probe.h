/* A health check for images that have no curl. */
#ifndef SERVER_HTTP_PROBE_H
#define SERVER_HTTP_PROBE_H

#include "server/settings.h"

/* Whether the service that has these settings answers /healthz with 200. */
bool probe_health(struct task *task, const struct settings *settings);

#endif
