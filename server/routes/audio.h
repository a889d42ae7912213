/* /tone, /sequence, /partials and /voice. */
#ifndef SERVER_ROUTES_AUDIO_H
#define SERVER_ROUTES_AUDIO_H

#include "server/routes/call.h"

/* The first step. If the response is a stream, the last one is light only if all of it is. */
bool answer_audio(struct call *call);

#endif
