#ifndef SERVER_ACCESS_LOG_H
#define SERVER_ACCESS_LOG_H

#include "server/http/exchange.h"

/* One line on standard output: time, address, "method target", status, bytes, seconds, and "cut" if
 * the reply did not all go out. */
void log_exchange(const struct exchange *exchange);

#endif
