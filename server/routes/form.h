/* What the parts of a multipart form mean. */
#ifndef SERVER_ROUTES_FORM_H
#define SERVER_ROUTES_FORM_H

#include "api/fields/schema.h"
#include "server/routes/request.h"

/* Adds the parts that are fields of `group` to `fields`, except those that it has already, and
 * leaves the one that is a whole file in *body. */
bool form_unpack(struct task *task, const struct request *request, struct field_group group,
                 cJSON *fields, struct bytes *body);

#endif
