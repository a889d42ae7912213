/* An HTTP request, as a plain value. */
#ifndef SERVER_ROUTES_REQUEST_H
#define SERVER_ROUTES_REQUEST_H

#include <string.h>

#include "api/base/bytes.h"
#include "api/fields/field_set.h"

/* The headers that a route reads. Each is NULL if it was not sent. */
struct request_headers {
    const char *origin;
    const char *content_type;
    const char *content_encoding;
    const char *range;
    const char *if_range;
    const char *if_match;
    const char *if_none_match;
};

struct request {
    const char *method;
    const char *target; /* the path and query as they were sent */
    const char *path;   /* decoded */
    struct request_headers headers;
    struct bytes body; /* which a route may write over */
};

static inline bool method_is(const struct request *request, const char *method)
{
    return strcmp(request->method, method) == 0;
}

/* The query's fields in scratch memory, or NULL. */
static inline cJSON *request_query(struct task *task, const struct request *request)
{
    const char *mark = strchr(request->target, '?');
    return query_parse(task, mark ? mark + 1 : "");
}

#endif
