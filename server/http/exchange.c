/* How connections and their exchanges begin and end. request.c has what comes between. */
#include "server/http/exchange.h"

#include <math.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>

#include "api/fields/query.h"
#include "server/clock.h"
#include "server/http/download.h"
#include "server/http/reply.h"
#include "server/records/access_log.h"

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
