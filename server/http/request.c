/* Receiving a request, and getting it answered. */
#include <stdlib.h>
#include <string.h>

#include "api/base/utf8.h"
#include "server/http/reply.h"

/* ---- Receiving ---- */

static bool check_body_size(struct exchange *exchange, double bytes)
{
    double limit = exchange->task.limits->body_bytes;
    return bytes <= limit ||
           fail_as(&exchange->task, FAULT_TOO_LARGE, NULL,
                   "the body is larger than the limit of %.0f bytes (--max-body)", limit);
}

/* The routes that report on the service answer however busy it is. */
static bool admit(struct exchange *exchange)
{
    if (!exchange->route.is_limited)
        return true;
    task_join_budget(&exchange->task, &exchange->service->budget);
    return !exchange->client->is_surplus ||
           fail_as(&exchange->task, FAULT_BUSY, NULL,
                   "the service has reached its limit of %u connections (--max-connections); try "
                   "again shortly",
                   (unsigned)exchange->service->settings->max_connections);
}

static enum MHD_Result receive_headers(struct exchange *exchange, const char *path,
                                       const char *method)
{
    exchange->stage = STAGE_BODY;
    memccpy(exchange->method, method, '\0', sizeof exchange->method - 1);
    const char *length = request_header(exchange, MHD_HTTP_HEADER_CONTENT_LENGTH);
    double bytes = length ? strtod(length, NULL) : 0;
    exchange->declared_bytes = bytes;
    if (route_request(exchange, path) && admit(exchange) && check_body_size(exchange, bytes))
        return MHD_YES;

    /* A client that is waiting for leave to send its body can simply be answered. */
    const char *expect = request_header(exchange, MHD_HTTP_HEADER_EXPECT);
    if (expect && is_word(expect, "100-continue"))
        return reply_send(exchange);
    if (bytes > 0)
        reply_in_mid_upload(exchange);
    return MHD_YES;
}

/* Takes room for the whole body once a part of it has really come, so that it is seldom copied and
 * a header alone reserves nothing. */
static bool make_room(struct exchange *exchange)
{
    enum { PARTS = 8 };
    double missing = exchange->declared_bytes - (double)exchange->body.size;
    return missing <= 0 || (double)exchange->body.size * PARTS < exchange->declared_bytes ||
           bytes_room(&exchange->task, SCRATCH, &exchange->body, (size_t)missing);
}

static void receive_body(struct exchange *exchange, const char *upload, size_t size)
{
    struct task *task = &exchange->task;
    if (!method_is(exchange, MHD_HTTP_METHOD_POST))
        problem_set(&task->problem, FAULT_INPUT, NULL,
                    "only POST takes a body; use it, or put the fields in the query");
    if (task_has_failed(task) || !check_body_size(exchange, (double)(exchange->body.size + size)) ||
        !make_room(exchange) || !bytes_append(task, SCRATCH, &exchange->body, upload, size))
        reply_in_mid_upload(exchange);
}

/* ---- Answering ---- */

static void take_steps(struct exchange *exchange)
{
    for (step_fn *step = NULL; (step = exchange->next_step);) {
        exchange->next_step = NULL;
        step(exchange);
    }
}

static enum MHD_Result answer(struct exchange *exchange)
{
    exchange->stage = STAGE_PREPARING;
    if (!task_has_failed(&exchange->task))
        exchange->route.answer(exchange);
    if (exchange->next_step)
        return exchange_start_job(exchange, take_steps) ? MHD_YES : MHD_NO;
    return reply_send(exchange);
}

enum MHD_Result on_request(void *context, struct MHD_Connection *connection, const char *path,
                           const char *method, const char *version, const char *upload,
                           size_t *upload_size, void **request_context)
{
    (void)context, (void)connection, (void)version;
    struct exchange *exchange = *request_context;
    size_t size = *upload_size;
    *upload_size = 0;
    switch (exchange ? exchange->stage : STAGE_NONE) {
    case STAGE_HEADERS:
        return receive_headers(exchange, path, method);
    case STAGE_BODY:
        if (size == 0)
            return answer(exchange);
        receive_body(exchange, upload, size);
        return MHD_YES;
    case STAGE_CUT_SHORT:
        return size > 0 ? MHD_YES : MHD_NO;
    case STAGE_PREPARING:
        return reply_send(exchange);
    default:
        return MHD_NO;
    }
}
