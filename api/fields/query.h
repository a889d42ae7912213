/* Query strings and form bodies: name=value&name=value. */
#ifndef API_FIELDS_QUERY_H
#define API_FIELDS_QUERY_H

#include "api/base/json.h"

/* Returns an object of strings in scratch memory, or NULL. A name alone has the value "", and a
 * cache-buster such as _=1 is left out. */
cJSON *query_parse(struct task *task, const char *query);

#endif
