/* The phase of a precise sound, which the core follows with a cubic for each piece. */
#ifndef API_CURVE_H
#define API_CURVE_H

#include "api/score/sound.h"

struct curve {
    struct course course;
    uint32_t piece; /* a power of two: the samples over which a cubic is close enough to it */
};

struct curve sound_curve(const struct score *score, const struct sound *sound, uint64_t length);

double curve_turns(const struct curve *curve, double samples);

#endif
