/* Opus with more than two channels. Ours are in the order of FLAC and WAV, and its are in that of
 * Vorbis. */
#ifndef API_ENCODE_SURROUND_H
#define API_ENCODE_SURROUND_H

#include "api/score/score.h"

/* Moves each channel to where Opus has the same speaker. */
void surround_reorder(int16_t *frames, size_t count, uint32_t channels);

/* Adds a notice if the score sends the subwoofer's channel what Opus will take out of it. */
void surround_review(struct task *task, const struct score *score);

#endif
