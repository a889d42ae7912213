/* The phase of a precise sound, which the core follows with a cubic for each piece. */
#ifndef API_SCORE_CURVE_H
#define API_SCORE_CURVE_H

#include "api/score/phase_curve.h"

struct curve {
    struct course course;
    double fm_step;      /* of the modulator, in turns per sample */
    double fm_deviation; /* in turns per sample */
    uint32_t piece;      /* a power of two: the samples over which a cubic is close enough to it */
};

struct curve sound_curve(const struct score *score, const struct sound *sound, uint64_t length);

double curve_turns(const struct curve *curve, double samples);

/* The phase that frequency modulation has added by the end of a sound. It is taken at the length
 * before rounding, so that it is the same in every pass of a loop. */
uint64_t sound_fm_phase(const struct score *score, const struct sound *sound);

#endif
