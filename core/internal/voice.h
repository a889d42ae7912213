/* The layout of a voice's bank, which every kind of spectrum shares. Partial 0 is silent and keeps
 * the phase of the pitch. After it come pairs: a tone that is locked to a multiple of that phase,
 * and a partial that makes noise by landing on a random frequency and phase within its share of
 * the spectrum every frame. Pairs count from 1, as harmonics do. */
#ifndef ISINE_VOICE_H
#define ISINE_VOICE_H

#include "fixed.h"

static inline isine_target *tone_of(isine_voice *voice, uint32_t pair)
{
    return &voice->bank.partials[2 * (size_t)pair - 1].target;
}

static inline isine_target *noise_of(isine_voice *voice, uint32_t pair)
{
    return &voice->bank.partials[2 * (size_t)pair].target;
}

static inline uint32_t pairs_of(const isine_voice *voice)
{
    return (voice->bank.capacity - 1) / 2;
}

/* A target with no amplitude goes off. Its members are set one by one, since a Cortex-M0 would
 * clear a whole struct with a call to memset(). */
static inline void set_target(isine_target *target, uint64_t step, int32_t amplitude_q30,
                              uint32_t phase)
{
    target->step = amplitude_q30 > 0 ? step : 0;
    target->amplitude_q30 = amplitude_q30;
    target->phase = phase;
    target->has_phase = true;
}

/* Aims the pitch partial, and settles the phase at which it will arrive. */
ISINE_INTERNAL isine_target isine_aim_pitch(isine_voice *voice, const isine_speech *speech,
                                            uint32_t samples);

/* Aims a pair at each harmonic of `pitch`, by the frame's formants and list of harmonics. Returns
 * how many pairs that takes. */
ISINE_INTERNAL uint32_t isine_aim_harmonics(isine_voice *voice, const isine_vocoder_frame *frame,
                                            const isine_target *pitch);

/* Starts the frame towards the first `pairs` pairs. */
ISINE_INTERNAL void isine_voice_launch(isine_voice *voice, uint32_t pairs, uint32_t samples);

#endif
