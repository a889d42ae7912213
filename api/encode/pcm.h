/* From the player to interleaved samples: dither, rounding and channels. */
#ifndef API_ENCODE_PCM_H
#define API_ENCODE_PCM_H

#include "api/encode/output.h"
#include "api/render/player.h"

/* Both write the player's next `count` frames, and are false if the task has been abandoned. */

/* For an encoding of 16 bits. */
bool pcm_render_s16(struct player *player, const struct output *output, int16_t *frames,
                    size_t count);

/* For any encoding: each sample lies at the top of its word. */
bool pcm_render_s32(struct player *player, const struct output *output, int32_t *frames,
                    size_t count);

/* Moves each channel to where Opus has the same speaker. */
void surround_reorder(int16_t *frames, size_t count, uint32_t channels);

#endif
