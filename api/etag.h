/* A number that is the same whenever the bytes of the audio are. */
#ifndef API_ETAG_H
#define API_ETAG_H

#include "api/request.h"

/* It covers the score rather than the request, so "A4" and 440 agree, and this release's source,
 * so it changes when the samples might. It is no defence against a deliberate collision. */
uint64_t audio_etag(const struct audio *audio);

#endif
