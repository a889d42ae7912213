/* Problem documents. They are written without allocating, as they may be about having no memory. */
#include <stdio.h>
#include <string.h>

#include "server/http/reply.h"

static void append_member(char *json, const char *name, const char *text)
{
    append(json, PROBLEM_BYTES, ",\"%s\":\"", name);
    for (size_t plain = 0; *text; text += plain + (text[plain] != '\0')) {
        plain = strcspn(text, "\"\\");
        append(json, PROBLEM_BYTES, "%.*s%s%.1s", (int)plain, text, text[plain] ? "\\" : "",
               text + plain);
    }
    append(json, PROBLEM_BYTES, "\"");
}

static bool describes_problem(const struct header *header)
{
    return strcmp(header->name, MHD_HTTP_HEADER_ALLOW) == 0 ||
           (strcmp(header->name, MHD_HTTP_HEADER_CONTENT_RANGE) == 0 && strchr(header->value, '*'));
}

void reply_problem(struct exchange *exchange, char *json)
{
    const struct problem *problem = &exchange->task.problem;
    struct reply *reply = &exchange->reply;
    snprintf(json, PROBLEM_BYTES, "{\"status\":%d", (int)problem->fault);
    append_member(json, "title", MHD_get_reason_phrase_for(problem->fault));
    append_member(json, "detail", problem->detail);
    if (problem->field[0])
        append_member(json, "field", problem->field);
    append(json, PROBLEM_BYTES, "}\n");

    size_t kept = 0;
    for (size_t i = 0; i < reply->header_count; i++)
        if (describes_problem(&reply->headers[i]))
            reply->headers[kept++] = reply->headers[i];
    reply->header_count = kept;
    reply->status = problem->fault;
    reply_text(exchange, "application/problem+json", json);
    reply_header(exchange, MHD_HTTP_HEADER_CACHE_CONTROL, "no-store");
    if (problem->fault == FAULT_BUSY)
        reply_header(exchange, MHD_HTTP_HEADER_RETRY_AFTER, "1");
}
