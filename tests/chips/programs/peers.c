#include "tests/chips/programs/peers.h"

/* Written for speed: a whole wave in flash, so nothing is folded, and no rounding. */
static ISINE_INLINE int16_t interpolate(uint16_t phase)
{
    ISINE_ROM int16_t *point = &plain_table_q15[phase >> 8];
    int16_t rise = (int16_t)(point[1] - point[0]);
    return (int16_t)(point[0] + ((int32_t)rise * (uint8_t)phase >> 8));
}

int16_t plain_sin_q15(uint16_t phase)
{
    return interpolate(phase);
}

int16_t plain_dds_next(isine_dds *dds)
{
    uint32_t phase = dds->phase;
    dds->phase = phase + dds->step;
    uint16_t gain_q16 = (uint16_t)dds->amplitude; /* so that the shift is by whole bytes */
    return (int16_t)((int32_t)interpolate((uint16_t)(phase >> 16)) * gain_q16 >> 16);
}
