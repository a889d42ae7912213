/* Cross-origin requests, for the origins that the operator allows. */
#ifndef SERVER_ROUTES_CORS_H
#define SERVER_ROUTES_CORS_H

#include "server/routes/request.h"
#include "server/routes/response.h"

/* `allowed` is origins between commas, "*", or NULL for none. */
void cors_add_headers(const char *allowed, const struct request *request,
                      struct response *response);

#endif
