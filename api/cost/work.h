/* What a sound costs to render, which the service limits. */
#ifndef API_COST_WORK_H
#define API_COST_WORK_H

#include "api/score/score.h"

/* In partial-samples, for playing it once. */
double sound_work(const struct score *score, const struct sound *sound);

/* How many harmonics a wave has. 0 for any other shape. */
uint32_t sound_harmonics(const struct score *score, const struct sound *sound);

/* What a sweep costs besides in a wide encoding. Like the rest of the encoding's cost it is kept
 * out of the work, so that a limit on work takes the same requests in every encoding. */
double sound_precision_work(const struct score *score, const struct sound *sound);

#endif
