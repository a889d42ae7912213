#include "server/http/reply.h"

#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>

#include "server/clock.h"
#include "server/http/download.h"
#include "server/routes/cors.h"

#define LINGER_SECONDS 5.0

void reply_header(struct exchange *exchange, const char *name, const char *value)
{
    struct reply *reply = &exchange->reply;
    if (reply->header_count < MAX_HEADERS)
        reply->headers[reply->header_count++] = (struct header){name, value};
}

const char *reply_header_format(struct exchange *exchange, const char *name, const char *format,
                                ...)
{
    struct reply *reply = &exchange->reply;
    char *value = reply->values + reply->values_size;
    size_t room = sizeof reply->values - reply->values_size;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(value, room, format, arguments);
    va_end(arguments);
    size_t length = strlen(value);
    reply->values_size += length + (length + 1 < room);
    reply_header(exchange, name, value);
    return value;
}

bool reply_text(struct exchange *exchange, const char *media_type, const char *text)
{
    if (!text)
        return false;
    reply_header(exchange, MHD_HTTP_HEADER_CONTENT_TYPE, media_type);
    reply_header(exchange, MHD_HTTP_HEADER_X_CONTENT_TYPE_OPTIONS, "nosniff");
    exchange->reply.body = text;
    exchange->reply.length = strlen(text);
    return true;
}

void reply_record(struct exchange *exchange, uint32_t status)
{
    exchange->reply.status = status;
    exchange->replied = now();
    metrics_count(&exchange->service->metrics, exchange->route.index, status,
                  exchange->replied - exchange->started);
}

static void add_common_headers(struct exchange *exchange, bool must_close)
{
    cors_add_headers(exchange);
    if (must_close || exchange->client->is_surplus || exchange->service->is_draining)
        reply_header(exchange, MHD_HTTP_HEADER_CONNECTION, "close");
}

static struct MHD_Response *create_response(struct exchange *exchange,
                                            enum MHD_ResponseMemoryMode mode)
{
    const struct reply *reply = &exchange->reply;
    if (reply->body) {
        /* The library's parameter is not const, though neither mode writes through it. */
        union {
            const char *given;
            void *taken;
        } body = {reply->body};
        return MHD_create_response_from_buffer((size_t)reply->length, body.taken, mode);
    }
    struct MHD_Response *response = MHD_create_response_from_callback(
        reply->length, exchange->download.capacity + 1, download_read, exchange, NULL);
    /* Without this a reply with no body would still be given a last chunk. */
    if (response && reply->length == LENGTH_UNKNOWN && !sends_body(exchange))
        MHD_set_response_options(response, MHD_RF_HTTP_1_0_COMPATIBLE_STRICT, MHD_RO_END);
    return response;
}

static enum MHD_Result queue(struct exchange *exchange, struct MHD_Response *response)
{
    const struct reply *reply = &exchange->reply;
    enum MHD_Result result = MHD_YES;
    for (size_t i = 0; i < reply->header_count && result == MHD_YES; i++)
        result = MHD_add_response_header(response, reply->headers[i].name, reply->headers[i].value);
    if (result == MHD_YES)
        result = MHD_queue_response(exchange->connection, reply->status, response);
    MHD_destroy_response(response);
    return result;
}

bool sends_body(const struct exchange *exchange)
{
    return !method_is(exchange, MHD_HTTP_METHOD_HEAD) &&
           exchange->reply.status != MHD_HTTP_NOT_MODIFIED;
}

enum MHD_Result reply_send(struct exchange *exchange)
{
    struct reply *reply = &exchange->reply;
    enum fault fault = exchange->task.problem.fault;
    char json[PROBLEM_BYTES];
    if (fault != FAULT_NONE)
        reply_problem(exchange, json);
    reply_record(exchange, reply->status ? reply->status : MHD_HTTP_OK);
    if (fault == FAULT_ABANDONED)
        return MHD_NO;

    add_common_headers(exchange, false);
    struct MHD_Response *response = create_response(
        exchange, fault == FAULT_NONE ? MHD_RESPMEM_PERSISTENT : MHD_RESPMEM_MUST_COPY);
    reply->sent = reply->body && sends_body(exchange) ? reply->length : 0;
    reply->body = NULL;
    exchange->stage = STAGE_REPLYING;
    download_extend_deadline(exchange);
    return response ? queue(exchange, response) : MHD_NO;
}

void reply_in_mid_upload(struct exchange *exchange)
{
    struct reply *reply = &exchange->reply;
    char json[PROBLEM_BYTES];
    reply_problem(exchange, json);
    reply_record(exchange, reply->status);
    add_common_headers(exchange, true);

    char text[2 * PROBLEM_BYTES] = "";
    append(text, sizeof text, "HTTP/1.1 %" PRIu32 " %s\r\n", reply->status,
           MHD_get_reason_phrase_for(reply->status));
    for (size_t i = 0; i < reply->header_count; i++)
        append(text, sizeof text, "%s: %s\r\n", reply->headers[i].name, reply->headers[i].value);
    append(text, sizeof text, "Content-Length: %" PRIu64 "\r\n\r\n%s", reply->length, json);
    if (send(exchange->client->socket, text, strlen(text), MSG_NOSIGNAL | MSG_DONTWAIT) > 0)
        reply->sent = reply->length;
    shutdown(exchange->client->socket, SHUT_WR);

    reply->body = NULL;
    task_release_scratch(&exchange->task);
    exchange->stage = STAGE_CUT_SHORT;
    exchange->client->deadline = fmin(exchange->client->deadline, now() + LINGER_SECONDS);
}
