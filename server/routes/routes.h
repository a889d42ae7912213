/* Which function answers which path. */
#ifndef SERVER_ROUTES_H
#define SERVER_ROUTES_H

#include "api/audio.h"

enum { MAX_ROUTES = 16 };

struct exchange;

/* A step towards a reply. On failure it sets the task's problem, which becomes the reply. */
typedef bool step_fn(struct exchange *exchange);

struct route {
    const char *name; /* its path, without the slash; "other" for index 0, which no path has */
    const char *allow;
    step_fn *answer;
    bool is_limited; /* counts against the limits on connections and memory */
    const struct kind *kind;
    size_t index;
};

/* False past the last. */
bool route_at(size_t index, struct route *route);

/* Sets the exchange's route, or refuses its path or method. */
bool route_request(struct exchange *exchange, const char *path);

/* Takes a light step now, and leaves a heavy one to a job. */
bool take_step(struct exchange *exchange, step_fn *step, bool is_light);

step_fn answer_audio;
step_fn answer_openapi;
step_fn answer_page;

#endif
