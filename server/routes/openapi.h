/* /openapi.json, written from the table of fields. */
#ifndef SERVER_ROUTES_OPENAPI_H
#define SERVER_ROUTES_OPENAPI_H

#include "api/base/task.h"

/* In scratch memory, or NULL. */
const char *openapi_print(struct task *task);

#endif
