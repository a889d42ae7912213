#include "server/routes/routes.h"

#include <string.h>

#include "api/accuracy/accuracy.h"
#include "api/base/list.h"
#include "api/base/text.h"
#include "api/base/utf8.h"
#include "api/fields/suggest.h"
#include "server/http/reply.h"
#include "server/routes/page.h"

#define READ_ONLY "GET, HEAD, OPTIONS"

bool take_step(struct exchange *exchange, step_fn *step, bool is_light)
{
    if (is_light)
        return step(exchange);
    exchange->next_step = step;
    return true;
}

static bool measure_accuracy(struct exchange *exchange)
{
    const cJSON *fields = request_fields(exchange);
    return fields &&
           reply_text(exchange, "application/json", accuracy_report(&exchange->task, fields));
}

static bool answer_accuracy(struct exchange *exchange)
{
    return take_step(exchange, measure_accuracy, false);
}

static bool answer_health(struct exchange *exchange)
{
    if (exchange->service->is_draining)
        return fail_as(&exchange->task, FAULT_BUSY, NULL, "the service is shutting down");
    reply_header(exchange, MHD_HTTP_HEADER_CACHE_CONTROL, "no-store");
    return reply_text(exchange, "application/json", "{\"status\":\"ok\"}\n");
}

static bool answer_metrics(struct exchange *exchange)
{
    reply_header(exchange, MHD_HTTP_HEADER_CACHE_CONTROL, "no-store");
    return reply_text(exchange, "text/plain; version=0.0.4; charset=utf-8",
                      metrics_print(&exchange->task, exchange->service));
}

static bool answer_options(struct exchange *exchange)
{
    reply_header(exchange, MHD_HTTP_HEADER_ALLOW, exchange->route.allow);
    exchange->reply.status = MHD_HTTP_NO_CONTENT;
    exchange->reply.body = "";
    return true;
}

enum { ROUTE_OTHER, ROUTE_PAGE };

static const struct route fixed_routes[] = {
    [ROUTE_OTHER] = {"other"},
    [ROUTE_PAGE] = {"", READ_ONLY, answer_page, true},
    {"accuracy", READ_ONLY, answer_accuracy, true},
    {"openapi.json", READ_ONLY, answer_openapi, true},
    {"healthz", READ_ONLY, answer_health, false},
    {"metrics", READ_ONLY, answer_metrics, false},
};

bool route_at(size_t index, struct route *route)
{
    if (index < COUNT_OF(fixed_routes)) {
        *route = fixed_routes[index];
    } else {
        const struct kind *kind = kinds;
        while (kind->name && (size_t)(kind - kinds) < index - COUNT_OF(fixed_routes))
            kind++;
        *route = (struct route){kind->name,
                                kind->is_large ? "POST, OPTIONS" : "GET, HEAD, POST, OPTIONS",
                                answer_audio, true, kind};
    }
    route->index = index;
    return route->name != NULL;
}

static bool refuse_path(struct exchange *exchange, const char *path)
{
    const char *names[MAX_ROUTES + 1] = {NULL};
    char advice[256] = "";
    struct route route;
    for (size_t i = 0; route_at(ROUTE_PAGE + 1 + i, &route); i++) {
        names[i] = route.name;
        append(advice, sizeof advice, "%s /%s", i ? "," : "the routes are", route.name);
    }
    const char *guess = suggest_word(names, path);
    return fail_as(&exchange->task, FAULT_NOT_FOUND, NULL, "there is nothing at %.*s; %s%s%s",
                   quotable(path), path, guess ? "did you mean /" : advice, guess ? guess : "",
                   guess ? "?" : "");
}

static bool find_route(const char *path, struct route *route)
{
    for (size_t i = ROUTE_PAGE + 1; path[0] == '/' && route_at(i, route); i++)
        if (strcmp(path + 1, route->name) == 0)
            return true;
    route_at(page_find(path) ? ROUTE_PAGE : ROUTE_OTHER, route);
    return route->index != ROUTE_OTHER;
}

static bool is_allowed(const char *allow, const char *method)
{
    for (struct list_item item = {allow, 0}; list_next(&item);)
        if (strlen(method) == item.length && strncmp(item.text, method, item.length) == 0)
            return true;
    return false;
}

bool route_request(struct exchange *exchange, const char *path)
{
    struct route *route = &exchange->route;
    /* HTTP/1.1 lets a client name the host here too. */
    const char *host = skip_word(path, "http://");
    if (host)
        path = strchr(host, '/') ? strchr(host, '/') : "/";
    if (!find_route(path, route))
        return refuse_path(exchange, path);
    exchange->path = path;
    if (method_is(exchange, MHD_HTTP_METHOD_OPTIONS))
        route->answer = answer_options;
    if (is_allowed(route->allow, exchange->method))
        return true;
    reply_header(exchange, MHD_HTTP_HEADER_ALLOW, route->allow);
    return fail_as(&exchange->task, FAULT_METHOD, NULL, "%s does not take %s; it takes %s", path,
                   exchange->method, route->allow);
}
