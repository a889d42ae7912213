/* The notice of a level that rounds to silence, for any kind of request once it has been read. */
#ifndef API_NOTICES_LEVEL_H
#define API_NOTICES_LEVEL_H

#include "api/request.h"

void review_level(struct task *task, const struct audio *audio);

#endif
