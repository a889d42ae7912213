#include "server/records/access_log.h"

#include <inttypes.h>
#include <limits.h>
#include <netdb.h>
#include <poll.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "api/base/problem.h"

enum { TEXT_BYTES = 1024, PATIENCE_MILLISECONDS = 20 };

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

/* A reader that has stopped must not stop the service. So this waits only a moment for room, and
 * not at all until a line has gone through again. A pipe with any room takes PIPE_BUF bytes. */
static bool write_line(const char *line)
{
    static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
    static bool is_flowing = true;
    struct pollfd output = {.fd = STDOUT_FILENO, .events = POLLOUT};
    pthread_mutex_lock(&mutex);
    bool is_written = poll(&output, 1, is_flowing ? PATIENCE_MILLISECONDS : 0) > 0 &&
                      write(STDOUT_FILENO, line, strlen(line)) > 0;
    is_flowing = is_written;
    pthread_mutex_unlock(&mutex);
    return is_written;
}

bool access_log_write(const struct log_entry *entry)
{
    char stamp[32] = "";
    struct tm utc;
    strftime(stamp, sizeof stamp, "%Y-%m-%dT%H:%M:%SZ", gmtime_r(&(time_t){time(NULL)}, &utc));

    char host[NI_MAXHOST] = "-";
    socklen_t size = entry->address->sa_family == AF_INET ? sizeof(struct sockaddr_in)
                                                          : sizeof(struct sockaddr_in6);
    getnameinfo(entry->address, size, host, sizeof host, NULL, 0, NI_NUMERICHOST);

    char method[TEXT_BYTES];
    char target[TEXT_BYTES];
    char line[PIPE_BUF] = "";
    append(line, sizeof line, "%s %s \"%s %s\" %" PRIu32 " %" PRIu64 " %.3f%s\n", stamp, host,
           escape(entry->method, method), escape(entry->target, target), entry->status,
           entry->bytes, entry->seconds, entry->was_cut ? " cut" : "");
    return write_line(line);
}
