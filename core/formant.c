#include "formant.h"

#define ONE_Q16 (UINT32_C(1) << 16)

/* Frequencies are held below this, about 1 MHz, so that sums of squares stay below 2^63. */
#define MAX_MILLIHERTZ (INT64_C(1) << 30)

/* Each resonance falls by 12 dB an octave above its peak. A real vocal tract has more of them
 * higher up that hold the spectrum level; a pair of zeros here stands in for those. */
#define LEVEL_OFF_MILLIHERTZ INT64_C(5000000)

/* The fourth and fifth formants barely change with the vowel, so callers seldom give them. Without
 * them a vowel is muffled, and a formant tracker finds peaks that are not there. */
static const isine_formant upper_formants[] = {{3700000, 400000}, {4700000, 500000}};
enum { FIRST_UPPER = 3, FULL_TRACT = 5, SIMPLEST_VOWEL = 2 };

/* Across one octave, log2 and exp2 leave a straight line by m (1 - m) (base + tilt m). These fits
 * are good to 0.01 dB. */
enum { LOG2_BASE_Q16 = 27582, LOG2_TILT_Q16 = -10249, EXP2_BASE_Q16 = 19956, EXP2_TILT_Q16 = 5131 };

/* m (1 - m) is at most 2^14 and the other factor below 2^15, so 32 bits are enough. */
static uint32_t bulge_q16(uint32_t m_q16, int32_t base_q16, int32_t tilt_q16)
{
    uint32_t arch_q16 = (m_q16 * (ONE_Q16 - m_q16)) >> 16;
    uint32_t height_q16 = (uint32_t)(base_q16 + ((tilt_q16 * (int32_t)m_q16) >> 16));
    return (arch_q16 * height_q16) >> 16;
}

/* Of a value above 0. */
static int32_t log2_q16(int64_t value)
{
    uint64_t bits = (uint64_t)value;
    uint32_t octave = 63;
    for (uint32_t shift = 32; shift > 0; shift /= 2) {
        uint32_t move = (bits >> (64 - shift)) == 0 ? shift : 0;
        bits <<= move;
        octave -= move;
    }
    uint32_t m_q16 = (uint32_t)(bits >> 47) - ONE_Q16;
    return (int32_t)(octave * ONE_Q16 + m_q16 + bulge_q16(m_q16, LOG2_BASE_Q16, LOG2_TILT_Q16));
}

int32_t isine_exp2_q30(int32_t exponent_q16)
{
    int32_t halvings = -(exponent_q16 >> 16);
    if (halvings > 30)
        return 0;
    uint32_t m_q16 = (uint32_t)exponent_q16 % ONE_Q16;
    uint32_t power_q16 = ONE_Q16 + m_q16 - bulge_q16(m_q16, EXP2_BASE_Q16, EXP2_TILT_Q16);
    return (int32_t)((power_q16 << 14) >> halvings);
}

/* The distances from f to the zeros, over its distances to the poles at +/- the formant. A very
 * wide formant is flat. */
static int32_t resonance_log2_q16(const isine_formant *formant, int64_t f)
{
    int64_t peak = clamp(formant->millihertz, 0, MAX_MILLIHERTZ);
    int64_t half_width = clamp(formant->bandwidth_millihertz / 2, 1, MAX_MILLIHERTZ);
    int64_t damping = half_width * half_width;
    int32_t zeros = log2_q16(f * f + LEVEL_OFF_MILLIHERTZ * LEVEL_OFF_MILLIHERTZ + damping);
    int32_t near_pole = log2_q16((f - peak) * (f - peak) + damping);
    int32_t far_pole = log2_q16((f + peak) * (f + peak) + damping);
    return zeros - (near_pole + far_pole) / 2;
}

int32_t isine_envelope_log2_q16(const isine_formant *formants, uint32_t count, uint32_t millihertz)
{
    int64_t f = clamp(millihertz, 1, MAX_MILLIHERTZ);
    /* The glottis and the lips together fall by 6 dB an octave. */
    int64_t level_q16 = -log2_q16(f);
    for (uint32_t i = 0; i < count; i++)
        level_q16 += resonance_log2_q16(&formants[i], f);
    for (uint32_t i = FIRST_UPPER; i < FULL_TRACT; i++)
        if (count >= SIMPLEST_VOWEL && count <= i)
            level_q16 += resonance_log2_q16(&upper_formants[i - FIRST_UPPER], f);
    /* So that the difference of two levels fits too. */
    return (int32_t)clamp(level_q16, INT32_MIN / 4, INT32_MAX / 4);
}
