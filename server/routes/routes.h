/* A request in, a response out. Nothing in this folder knows of sockets, threads or libmicrohttpd.
 *
 *     call_begin(&call);              // once the headers are in
 *     while (call.next.take)          // once the body is
 *         call_step(&call);           // on another thread, if call.next.is_heavy
 *     call_finish(&call);
 *     ...                             // send call.response
 *     call_end(&call);
 */
#ifndef SERVER_ROUTES_ROUTES_H
#define SERVER_ROUTES_ROUTES_H

#include "server/routes/call.h"

/* Finds the route and its first step, or refuses the path or the method. */
bool call_begin(struct call *call);

void call_step(struct call *call);

/* Completes the response, or puts the task's problem in its place. It may come at any stage. */
void call_finish(struct call *call);

/* Call it before task_end(). */
void call_end(struct call *call);

#endif
