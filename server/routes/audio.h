/* /tone, /sequence, /partials and /voice. */
#ifndef SERVER_AUDIO_ROUTE_H
#define SERVER_AUDIO_ROUTE_H

#include "server/routes/call.h"

/* The first step. If the response is a stream, the last one is light only if all of it is. */
bool answer_audio(struct call *call);

#endif
