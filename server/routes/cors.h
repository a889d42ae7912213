/* Cross-origin requests, for the origins that the operator allows. */
#ifndef SERVER_CORS_H
#define SERVER_CORS_H

#include "server/http/exchange.h"

void cors_add_headers(struct exchange *exchange);

#endif
