#ifndef SERVER_ACCESS_LOG_H
#define SERVER_ACCESS_LOG_H

#include "server/http/exchange.h"

/* One line on standard output: time, address, "method target", status, bytes, seconds. */
void log_exchange(const struct exchange *exchange);

#endif
