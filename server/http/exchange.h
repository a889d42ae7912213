/* One request and its reply. A connection has one at a time, and only one thread touches it at a
 * time: its socket's, or while that is suspended, its job's. */
#ifndef SERVER_EXCHANGE_H
#define SERVER_EXCHANGE_H

#include "api/stream.h"
#include "server/http/service.h"
#include "server/routes/routes.h"

enum { MAX_HEADERS = 16 };

enum stage {
    STAGE_NONE,
    STAGE_HEADERS,
    STAGE_BODY,
    STAGE_CUT_SHORT, /* refused in mid-upload; the rest of the body is being discarded */
    STAGE_PREPARING,
    STAGE_REPLYING,
};

struct reply {
    uint32_t status;
    struct header {
        const char *name;
        const char *value;
    } headers[MAX_HEADERS];
    size_t header_count;
    char values[512]; /* of the headers that were formatted */
    size_t values_size;

    uint64_t length;  /* or LENGTH_UNKNOWN */
    const char *body; /* all of it, or NULL if it comes from the download */
    uint64_t sent;
    bool is_complete;
};

/* Audio on its way: a block is made, sent, and made again. */
struct download {
    struct audio audio;
    struct stream stream;
    char *block;
    size_t capacity;
    size_t size;
    size_t taken;
    uint64_t unmade; /* bytes of the reply; LENGTH_UNKNOWN until a compressed one ends */
    uint64_t first_frame;
};

struct exchange {
    struct service *service;
    struct MHD_Connection *connection;
    struct client *client;

    enum stage stage;
    double started;
    double replied;
    const char *target; /* the path and query as they were sent */
    const char *path;   /* decoded, once it is known to have a route */
    char method[16];
    struct route route;
    struct bytes body;
    double declared_bytes; /* of the body; 0 if it is chunked */

    struct task task;
    struct job job;
    void (*work)(struct exchange *exchange); /* of the job */
    step_fn *next_step;                      /* for a job to take before the reply can go */
    struct reply reply;
    struct download download;
};

/* libmicrohttpd's callbacks. Their context is the service. */
void on_connection(void *context, struct MHD_Connection *connection, void **socket_context,
                   enum MHD_ConnectionNotificationCode event);
void *on_request_line(void *context, const char *target, struct MHD_Connection *connection);
enum MHD_Result on_request(void *context, struct MHD_Connection *connection, const char *path,
                           const char *method, const char *version, const char *upload,
                           size_t *upload_size, void **request_context);
void on_completed(void *context, struct MHD_Connection *connection, void **request_context,
                  enum MHD_RequestTerminationCode cause);

/* A header of the request, or NULL. */
const char *request_header(const struct exchange *exchange, const char *name);

bool method_is(const struct exchange *exchange, const char *method);

/* The query's fields in scratch memory, or NULL. */
const cJSON *request_fields(struct exchange *exchange);

/* Runs `work` as the connection's job. */
bool exchange_start_job(struct exchange *exchange, void (*work)(struct exchange *exchange));

#endif
