/* A multipart form as it arrives, through libmicrohttpd's post processor. */
#ifndef SERVER_HTTP_MULTIPART_H
#define SERVER_HTTP_MULTIPART_H

#include <microhttpd.h>

#include "server/routes/request.h"

struct multipart {
    struct task *task;
    struct request *request; /* which gets the parts, in scratch memory */
    struct MHD_PostProcessor *processor;
};

/* Whether a body that starts like this is such a form. The declared type alone is often wrong. */
bool is_multipart(struct MHD_Connection *connection, const char *start, size_t size);

/* The first two members must be set, and it must not move until it is closed. */
bool multipart_open(struct multipart *multipart, struct MHD_Connection *connection);

bool multipart_add(struct multipart *multipart, const char *data, size_t size);

/* Refuses a form that has not ended. Does nothing if it is not open. */
bool multipart_close(struct multipart *multipart);

#endif
