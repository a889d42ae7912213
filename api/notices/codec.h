/* The lossy codecs filter out the top of the band. */
#ifndef API_NOTICES_CODEC_H
#define API_NOTICES_CODEC_H

#include "api/encode/output.h"
#include "api/score/score.h"

/* Adds a notice if the score asks for a frequency that the format may take out. */
void treble_review(struct task *task, const struct output *output, const struct score *score);

#endif
