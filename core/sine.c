/* Sine and cosine. Both fold the phase onto a quarter wave and restore the sign last, so they are
 * exactly odd and even, and their mean error is exactly zero. */
#include "tables.h"

_Static_assert(sizeof isine_quarter_wave_q30 == ISINE_TABLE_BYTES, "the header states the size");

static int32_t magnitude_q30(uint32_t phase)
{
    uint32_t angle = phase % HALF_TURN;
    if (angle > QUARTER_TURN)
        angle = HALF_TURN - angle;
    return quarter_sine_q30(isine_quarter_wave_q30, angle);
}

int32_t isine_sin_q30(uint32_t phase)
{
    int32_t magnitude = magnitude_q30(phase);
    return phase < HALF_TURN ? magnitude : -magnitude;
}

int32_t isine_cos_q30(uint32_t phase)
{
    return isine_sin_q30(phase + QUARTER_TURN);
}

int32_t isine_sin_q16(uint16_t phase)
{
    uint32_t wide = (uint32_t)phase << 16;
    int32_t magnitude = magnitude_to_q16(magnitude_q30(wide));
    return wide < HALF_TURN ? magnitude : -magnitude;
}

int32_t isine_cos_q16(uint16_t phase)
{
    return isine_sin_q16((uint16_t)(phase + (QUARTER_TURN >> 16)));
}
