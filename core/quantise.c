/* From Q30 to samples of a given width. */
#include "kernel.h"
#include "noise.h"

/* Puts the channel above any sample index that can occur. */
enum { CHANNEL_SHIFT = 56 };

void isine_dither(int32_t *samples_q30, size_t count, uint32_t bits, uint64_t first,
                  uint32_t channel)
{
    uint64_t index = first + ((uint64_t)channel << CHANNEL_SHIFT);
    for (size_t i = 0; i < count; i++) {
        /* The difference of two uniform values is triangular, here from -1 to 1 in Q32. */
        uint64_t random = noise_at(index + i);
        int64_t triangle_q32 = (int64_t)(random >> 32) - (int64_t)(uint32_t)random;
        samples_q30[i] = saturate_s32(samples_q30[i] + round_shift(triangle_q32, bits + 1));
    }
}

void isine_to_s16(isine_kernel kernel, const int32_t *samples_q30, int16_t *samples, size_t count)
{
    isine_loops(kernel)->to_s16(samples_q30, samples, count);
}

/* Written in 32 bits and without branches, so that a compiler can vectorise it. */
void isine_to_bits(int32_t *samples_q30, size_t count, uint32_t bits)
{
    uint32_t code_q31 = UINT32_C(1) << (32 - bits);
    int32_t highest_q30 = (int32_t)((INT32_MAX - code_q31 / 2) / 2);
    for (size_t i = 0; i < count; i++) {
        int32_t sample_q30 = samples_q30[i] < -ISINE_ONE ? -ISINE_ONE : samples_q30[i];
        uint32_t rounded_q31 = 2 * (uint32_t)sample_q30 + code_q31 / 2;
        rounded_q31 = sample_q30 > highest_q30 ? INT32_MAX : rounded_q31;
        samples_q30[i] = (int32_t)(rounded_q31 & ~(code_q31 - 1));
    }
}
