/* From turns and hertz to the core's 64-bit phases. */
#ifndef API_SCORE_PHASE_H
#define API_SCORE_PHASE_H

#include <math.h>
#include <stdint.h>

/* From -1/2 to 1/2, which keeps every bit of a small negative value. For turns below 2^63. */
static inline double wrap_turns(double turns)
{
    return turns - (double)llrint(turns);
}

static inline uint64_t phase_of(double turns)
{
    return (uint64_t)(int64_t)(wrap_turns(turns) * 0x1p63) * 2;
}

/* The quotient has only 53 bits, so what it leaves over is divided too. */
static inline uint64_t step_of(double hertz, uint32_t sample_rate)
{
    double turns = hertz / sample_rate;
    return phase_of(turns) + phase_of(fma(-turns, sample_rate, hertz) / sample_rate);
}

#endif
