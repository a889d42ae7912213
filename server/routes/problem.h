/* Problem documents, after RFC 9457. */
#ifndef SERVER_ROUTES_PROBLEM_H
#define SERVER_ROUTES_PROBLEM_H

#include "server/routes/response.h"

/* Turns a response, however far it had got, into the problem's. It allocates nothing, since the
 * problem may be that there is no memory. */
void response_problem(struct response *response, const struct problem *problem);

#endif
