/* The spectral envelope of a voice. It is worked out in logarithms, which turn the products,
 * quotients and square roots of the resonances into sums and shifts. */
#ifndef ISINE_VOICE_FORMANT_H
#define ISINE_VOICE_FORMANT_H

#include "fixed.h"

/* log2 of the amplitude at a frequency, give or take a constant. */
ISINE_INTERNAL int32_t isine_envelope_log2_q16(const isine_formant *formants, uint32_t count,
                                               uint32_t millihertz);

#endif
