/* The notice of a level that rounds to silence, for any kind of request once it has been read. */
#ifndef API_REVIEW_H
#define API_REVIEW_H

#include "api/audio.h"

void review_level(struct task *task, const struct audio *audio);

#endif
