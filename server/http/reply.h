/* Building a reply and sending it. */
#ifndef SERVER_REPLY_H
#define SERVER_REPLY_H

#include "server/http/exchange.h"

/* Both strings must last as long as the exchange. */
void reply_header(struct exchange *exchange, const char *name, const char *value);

/* Returns the value. Format nothing that the client wrote. */
PRINTF_LIKE(3)
const char *reply_header_format(struct exchange *exchange, const char *name, const char *format,
                                ...);

/* A 200 reply whose text lasts as long as the exchange. NULL text means that the task has failed,
 * and this returns false. */
bool reply_text(struct exchange *exchange, const char *media_type, const char *text);

/* Each byte of a problem's strings takes at most two in JSON, since they hold no controls. */
enum { PROBLEM_BYTES = 2 * sizeof(struct problem) + 128 };

/* Turns the reply into the task's problem, whose text goes in PROBLEM_BYTES of `json`. */
void reply_problem(struct exchange *exchange, char *json);

/* False for HEAD and for 304. */
bool sends_body(const struct exchange *exchange);

/* Sends the reply, or the task's problem if it has one. */
enum MHD_Result reply_send(struct exchange *exchange);

/* Sends the task's problem while the body is still arriving, which libmicrohttpd cannot do. The
 * rest is read and dropped for a while, so that the client gets the reply and not a reset. */
void reply_in_mid_upload(struct exchange *exchange);

/* Notes the status in the exchange and the metrics. */
void reply_record(struct exchange *exchange, uint32_t status);

#endif
