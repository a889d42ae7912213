/* Gains and clipping. gain=auto is 1, unless the sum would clip, and then just enough less. */
#ifndef API_RENDER_GAIN_H
#define API_RENDER_GAIN_H

#include "api/render/player.h"

/* How far the glide's sine can pass 1. A single partial at full scale is not clipping. */
#define SINE_OVERSHOOT 1e-5

/* Whether finding the gain may mean playing the whole score once. */
bool gain_needs_pass(const struct score *score);

/* Leaves the player at sample 0. The gain has GAIN_DIGITS digits, so that printing it and sending
 * it back gives the same samples. */
#define GAIN_DIGITS 7
bool gain_find(struct player *player, double *gain);

/* Finds the peak where the score is loudest, if that passes 1 / gain. Only for a score without a
 * loop. Leaves the player at sample 0, and is false if the task has been abandoned. */
bool gain_probe(struct player *player, double gain, double work, double *peak);

#endif
