/* The body of a reply that is audio. */
#ifndef SERVER_DOWNLOAD_H
#define SERVER_DOWNLOAD_H

#include "server/http/exchange.h"

/* A reply up to this size is made whole, and goes out with its headers in one write. */
enum { DOWNLOAD_BLOCK_BYTES = 1 << 18 };

/* Makes the first block of the `count` bytes from where the open stream stands, and sets the
 * reply's length and, if that was all, its body. */
bool download_begin(struct exchange *exchange, uint64_t count);

/* libmicrohttpd's content reader. Its context is the exchange. */
ssize_t download_read(void *context, uint64_t position, char *buffer, size_t room);

/* Gives the client time to play all that it has been sent, and the send time-out on top. */
void download_extend_deadline(struct exchange *exchange);

#endif
