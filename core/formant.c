#include "formant.h"
#include "logarithm.h"

/* Frequencies are held below this, about 1 MHz, so that sums of squares stay below 2^63. */
#define MAX_MILLIHERTZ (INT64_C(1) << 30)

/* Each resonance falls by 12 dB an octave above its peak. A real vocal tract has more of them
 * higher up that hold the spectrum level; a pair of zeros here stands in for those. */
#define LEVEL_OFF_MILLIHERTZ INT64_C(5000000)

/* The fourth and fifth formants barely change with the vowel, so callers seldom give them. Without
 * them a vowel is muffled, and a formant tracker finds peaks that are not there. */
static const isine_formant upper_formants[] = {{3700000, 400000}, {4700000, 500000}};
enum { FIRST_UPPER = 3, FULL_TRACT = 5, SIMPLEST_VOWEL = 2 };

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
