#include "server/routes/cors.h"

#include <string.h>
#include <strings.h>

#include "api/base/list.h"
#include "server/http/reply.h"

/* An entry may end in a slash, as it does when copied from an address bar. */
static bool is_listed(const char *list, const char *origin)
{
    size_t wanted = strlen(origin);
    for (struct list_item item = {list, 0}; list_next(&item);) {
        size_t length = item.length - (item.text[item.length - 1] == '/');
        if (length == wanted && strncasecmp(item.text, origin, wanted) == 0)
            return true;
    }
    return false;
}

void cors_add_headers(struct exchange *exchange)
{
    const char *allowed = exchange->service->settings->cors;
    if (!allowed)
        return;
    const char *origin = "*";
    if (!is_listed(allowed, origin)) {
        reply_header(exchange, MHD_HTTP_HEADER_VARY, MHD_HTTP_HEADER_ORIGIN);
        origin = request_header(exchange, MHD_HTTP_HEADER_ORIGIN);
        if (!origin || !is_listed(allowed, origin))
            return;
    }
    reply_header(exchange, MHD_HTTP_HEADER_ACCESS_CONTROL_ALLOW_ORIGIN, origin);
    if (method_is(exchange, MHD_HTTP_METHOD_OPTIONS)) {
        reply_header(exchange, "Access-Control-Allow-Methods", "GET, HEAD, POST");
        reply_header(exchange, "Access-Control-Allow-Headers",
                     "Content-Type, Range, If-None-Match, If-Range");
        reply_header(exchange, "Access-Control-Max-Age", "86400");
    } else {
        reply_header(exchange, "Access-Control-Expose-Headers",
                     "Accept-Ranges, Content-Disposition, Content-Range, ETag, Isine-Gain, "
                     "Isine-Notice, Retry-After");
    }
}
