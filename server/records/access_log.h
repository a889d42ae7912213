/* The access log: a line on standard output for each request. */
#ifndef SERVER_RECORDS_ACCESS_LOG_H
#define SERVER_RECORDS_ACCESS_LOG_H

#include <stdbool.h>
#include <stdint.h>
#include <sys/socket.h>

struct log_entry {
    const struct sockaddr *address;
    const char *method;
    const char *target;
    uint32_t status;
    uint64_t bytes; /* of the body that were sent */
    double seconds;
    bool was_cut; /* the reply did not all go out */
};

/* False if the line was dropped, because its reader had no room for it. */
bool access_log_write(const struct log_entry *entry);

#endif
