/* The life of a request, through libmicrohttpd's callbacks. */
#include "server/http/exchange.h"

#include <math.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "api/base/utf8.h"
#include "api/fields/query.h"
#include "server/clock.h"
#include "server/http/access_log.h"
#include "server/http/download.h"
#include "server/http/reply.h"

/* A connection that is only going to be refused gets no longer than this to ask. */
#define SURPLUS_SECONDS 2.0

/* All that a connection needs, in one allocation. */
struct slot {
    struct client client;
    struct exchange exchange;
};

const char *request_header(const struct exchange *exchange, const char *name)
{
    return MHD_lookup_connection_value(exchange->connection, MHD_HEADER_KIND, name);
}

bool method_is(const struct exchange *exchange, const char *method)
{
    return strcmp(exchange->method, method) == 0;
}

const cJSON *request_fields(struct exchange *exchange)
{
    const char *mark = strchr(exchange->target, '?');
    return query_parse(&exchange->task, mark ? mark + 1 : "");
}

static void run_job(void *context)
{
    struct exchange *exchange = context;
    exchange->work(exchange);
    download_extend_deadline(exchange);
}

/* The client has no deadline while the wait is ours. */
bool exchange_start_job(struct exchange *exchange, void (*work)(struct exchange *exchange))
{
    exchange->work = work;
    exchange->client->deadline = INFINITY;
    exchange->job = (struct job){&exchange->service->jobs, exchange->connection, run_job, exchange};
    return job_start(&exchange->job);
}

static void expect_request(const struct service *service, struct client *client)
{
    double seconds = service->settings->request_timeout;
    client->deadline = now() + (client->is_surplus ? fmin(seconds, SURPLUS_SECONDS) : seconds);
}

/* Before the reply, a client that has stopped sending has left. After it starts, one that has left
 * answers our bytes with a reset. */
static bool is_still_wanted(void *context, double fraction)
{
    (void)fraction;
    const struct exchange *exchange = context;
    struct pollfd socket = {exchange->client->socket,
                            exchange->stage == STAGE_REPLYING ? 0 : POLLRDHUP, 0};
    return !exchange->service->jobs.are_stopping && poll(&socket, 1, 0) <= 0;
}

static void end_exchange(struct exchange *exchange)
{
    if (exchange->stage == STAGE_NONE)
        return;
    if (!exchange->reply.status)
        reply_record(exchange, exchange->client->is_late ? FAULT_TIMEOUT : FAULT_ABANDONED);
    if (exchange->service->settings->access_log)
        log_exchange(exchange);
    stream_close(&exchange->download.stream);
    task_end(&exchange->task);
    exchange->stage = STAGE_NONE;
    exchange->service->metrics.in_flight--;
    exchange->client->has_request = false;
    expect_request(exchange->service, exchange->client);
}

void on_connection(void *context, struct MHD_Connection *connection, void **socket_context,
                   enum MHD_ConnectionNotificationCode event)
{
    struct service *service = context;
    struct slot *slot = *socket_context;
    if (event == MHD_CONNECTION_NOTIFY_STARTED && (slot = calloc(1, sizeof *slot))) {
        slot->client.socket =
            MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd;
        slot->client.deadline = INFINITY;
        clients_add(&service->clients, &slot->client, service->settings->max_connections);
        expect_request(service, &slot->client);
        *socket_context = slot;
    } else if (slot) {
        end_exchange(&slot->exchange);
        clients_remove(&service->clients, &slot->client);
        free(slot);
    }
}

/* This is the only place where the query is to be had before libmicrohttpd takes it apart. */
void *on_request_line(void *context, const char *target, struct MHD_Connection *connection)
{
    struct service *service = context;
    struct slot *slot =
        MHD_get_connection_info(connection, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context;
    if (!slot)
        return NULL;
    struct exchange *exchange = &slot->exchange;
    *exchange = (struct exchange){
        service,
        connection,
        &slot->client,
        STAGE_HEADERS,
        now(),
        .method = "-",
        .task = {&service->settings->limits, service->kernel, is_still_wanted, exchange}};
    service->metrics.in_flight++;
    slot->client.has_request = true;
    expect_request(service, &slot->client);

    struct bytes copy = {0};
    target = target ? target : "";
    exchange->target =
        bytes_append(&exchange->task, KEPT, &copy, target, strlen(target)) ? copy.data : "";
    return exchange;
}

void on_completed(void *context, struct MHD_Connection *connection, void **request_context,
                  enum MHD_RequestTerminationCode cause)
{
    (void)context, (void)connection;
    struct exchange *exchange = *request_context;
    if (exchange) {
        exchange->reply.is_complete = cause == MHD_REQUEST_TERMINATED_COMPLETED_OK;
        end_exchange(exchange);
    }
    *request_context = NULL;
}

/* ---- Receiving ---- */

static bool has_failed(const struct exchange *exchange)
{
    return exchange->task.problem.fault != FAULT_NONE;
}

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
    snprintf(exchange->method, sizeof exchange->method, "%s", method);
    const char *length = request_header(exchange, MHD_HTTP_HEADER_CONTENT_LENGTH);
    double bytes = length ? strtod(length, NULL) : 0;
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

static void receive_body(struct exchange *exchange, const char *upload, size_t size)
{
    struct task *task = &exchange->task;
    exchange->received += size;
    if (!method_is(exchange, MHD_HTTP_METHOD_POST))
        problem_set(&task->problem, FAULT_INPUT, NULL,
                    "only POST takes a body; use it, or put the fields in the query");
    if (has_failed(exchange) || !check_body_size(exchange, (double)exchange->received) ||
        !bytes_append(task, SCRATCH, &exchange->body, upload, size))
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
    if (!has_failed(exchange))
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
