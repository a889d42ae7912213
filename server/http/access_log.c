#include "server/http/access_log.h"

#include <inttypes.h>
#include <netdb.h>
#include <stdio.h>

#include "server/clock.h"

enum { TEXT_BYTES = 1024 };

/* Anything but printable ASCII, and the quote and backslash, is spelt \xNN. So nothing that a
 * client sends can end a field or a line, or reach a terminal as a command. */
static const char *escape(const char *text, char escaped[static TEXT_BYTES])
{
    size_t used = 0;
    for (; *text && used + sizeof "\\xNN" <= TEXT_BYTES; text++) {
        if (*text >= ' ' && *text <= '~' && *text != '"' && *text != '\\')
            escaped[used++] = *text;
        else
            used += (size_t)snprintf(escaped + used, TEXT_BYTES - used, "\\x%02X", (uint8_t)*text);
    }
    escaped[used] = '\0';
    return escaped;
}

void log_exchange(const struct exchange *exchange)
{
    char stamp[32] = "";
    struct tm utc;
    strftime(stamp, sizeof stamp, "%Y-%m-%dT%H:%M:%SZ", gmtime_r(&(time_t){time(NULL)}, &utc));

    char host[NI_MAXHOST] = "-";
    const struct sockaddr *address =
        MHD_get_connection_info(exchange->connection, MHD_CONNECTION_INFO_CLIENT_ADDRESS)
            ->client_addr;
    getnameinfo(address,
                address->sa_family == AF_INET ? sizeof(struct sockaddr_in)
                                              : sizeof(struct sockaddr_in6),
                host, sizeof host, NULL, 0, NI_NUMERICHOST);

    bool was_cut = exchange->stage == STAGE_REPLYING && !exchange->reply.is_complete;
    char method[TEXT_BYTES];
    char target[TEXT_BYTES];
    printf("%s %s \"%s %s\" %" PRIu32 " %" PRIu64 " %.3f%s\n", stamp, host,
           escape(exchange->method, method), escape(exchange->target, target),
           exchange->reply.status, exchange->reply.sent, now() - exchange->started,
           was_cut ? " cut" : "");
    fflush(stdout);
}
