/* The notices that apply to any kind of request, once it has been read. */
#ifndef API_REVIEW_H
#define API_REVIEW_H

#include "api/audio.h"

void review_audio(struct task *task, const struct values *values, const struct audio *audio);

#endif
