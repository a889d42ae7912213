/* The Q16 sine and cosine. They fold the phase onto a quarter wave and restore the sign last, so
 * they are exactly odd and even, and their mean error is exactly zero. */
#include "tables.h"

_Static_assert(sizeof isine_parabolas == ISINE_Q16_TABLE_BYTES, "the header states the size");

#define QUARTER_TURN_16 0x4000U
#define HALF_TURN_16 0x8000U

int32_t isine_sin_q16(uint16_t phase)
{
    unsigned angle = phase & QUARTER_TURN_16 ? -(unsigned)phase : phase;
    unsigned point = angle % HALF_TURN_16 >> 8;
    int32_t magnitude = parabola_q16(&isine_parabolas[point], (uint8_t)angle);
    return phase & HALF_TURN_16 ? -magnitude : magnitude;
}

int32_t isine_cos_q16(uint16_t phase)
{
    return isine_sin_q16((uint16_t)(phase + QUARTER_TURN_16));
}

void isine_sincos_q16(uint16_t phase, int32_t *sine, int32_t *cosine)
{
    *sine = isine_sin_q16(phase);
    *cosine = isine_cos_q16(phase);
}
