/* From the player to interleaved samples: dither, rounding and channels. */
#ifndef API_ENCODE_PCM_H
#define API_ENCODE_PCM_H

#include "api/encode/output.h"
#include "api/render/player.h"

/* Writes the player's next `count` frames, and is false if the task has been abandoned. `width` is
 * 2 bytes for an encoding of 16 bits, or 4 for any, with each sample at the top of its word. */
bool pcm_render(struct player *player, const struct output *output, size_t width, void *frames,
                size_t count);

/* Moves each channel to where Opus has the same speaker. */
void surround_reorder(int16_t *frames, size_t count, uint32_t channels);

#endif
