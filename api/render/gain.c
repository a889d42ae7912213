#include "api/render/gain.h"

#include <math.h>

/* How far the glide's sine can pass 1. A single partial at full scale is not clipping. */
#define SINE_OVERSHOOT 1e-5

bool gain_needs_pass(const struct score *score)
{
    return score->ceiling > 1;
}

static int64_t peak_of(const int64_t *mix, uint32_t count, int64_t peak)
{
    int64_t trough = 0;
    for (uint32_t i = 0; i < count; i++) {
        peak = mix[i] > peak ? mix[i] : peak;
        trough = mix[i] < trough ? mix[i] : trough;
    }
    return -trough > peak ? -trough : peak;
}

static double round_down(double gain)
{
    double shift = 1;
    while (gain * shift < 1)
        shift *= 10;
    for (int32_t digit = 1; digit < GAIN_DIGITS; digit++)
        shift *= 10;
    return floor(gain * shift) / shift;
}

bool gain_find(struct player *player, double *gain)
{
    const struct score *score = player->score;
    *gain = 1;
    if (!gain_needs_pass(score))
        return true;

    int64_t peak_q50 = 0;
    player_set_gain(player, 1);
    for (player_seek(player, 0); player->position < score->frames;) {
        uint64_t left = score->frames - player->position;
        uint32_t count = left < BLOCK_FRAMES ? (uint32_t)left : BLOCK_FRAMES;
        if (!player_mix(player, count))
            return false;
        for (uint32_t mix = 0; mix < player->mix_count; mix++)
            peak_q50 = peak_of(player->mixes_q50[mix], count, peak_q50);
    }
    player_seek(player, 0);

    double peak = (double)peak_q50 * 0x1p-50 / player->scale;
    if (peak > 1 + SINE_OVERSHOOT)
        *gain = round_down(1 / peak);
    return true;
}
