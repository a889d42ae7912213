/* JSON trees, through cJSON. They lie in scratch memory, so they need no deleting. */
#ifndef API_BASE_JSON_H
#define API_BASE_JSON_H

#include <cJSON.h>

#include "api/base/task.h"

/* Until the next such call on this thread, cJSON allocates from this task. */
void json_allocate_from(struct task *task);

/* `path` names the field that held the text, or is NULL for a whole body. NULL on failure. */
const cJSON *json_parse(struct task *task, const char *text, const struct path *path);

/* An object of strings: how a query, a form or flags arrive. Keys may repeat. */
cJSON *json_object(struct task *task);
bool json_add_text(struct task *task, cJSON *object, const char *name, const char *text);

/* "an array", "a string" and so on, for errors. */
const char *json_kind(const cJSON *value);

/* Runs `build` with cJSON allocating from the task, and prints what it made. Its allocations need
 * no checks: if any fails, so does this, with NULL. The text is scratch memory. */
const char *json_print(struct task *task, void (*build)(cJSON *object, const void *context),
                       const void *context);

#endif
