#include "api/encode/pcm.h"

#include <string.h>

/* A float has 24 significant bits near full scale, and Q30 has nothing below its 31st. */
static uint32_t dither_bits(enum encoding encoding)
{
    uint32_t bits = encoding == ENC_F32 ? 24 : encoding_facts[encoding].bits;
    return bits < 31 ? bits : 31;
}

/* A block is rendered in planes: one for each channel, or one if they are all the same. */
static uint32_t count_planes(const struct player *player, const struct output *output)
{
    return output->dither ? output->channels : player->mix_count;
}

static void render_plane(struct player *player, const struct output *output, uint32_t plane,
                         int32_t *samples_q30)
{
    uint32_t count = player->block_frames;
    player_take(player, plane, samples_q30);
    if (output->dither)
        isine_dither(samples_q30, count, dither_bits(output->encoding), player->position - count,
                     plane);
}

static void render_plane_s16(struct player *player, const struct output *output, uint32_t plane,
                             int16_t *samples)
{
    if (!output->dither) {
        player_take_s16(player, plane, samples);
        return;
    }
    _Alignas(64) int32_t samples_q30[BLOCK_FRAMES];
    render_plane(player, output, plane, samples_q30);
    isine_to_s16(player->task->kernel, samples_q30, samples, player->block_frames);
}

/* Inlined with a constant width and count of channels, this becomes vector shuffles. */
static inline void weave(char *restrict frames, const char *restrict planes, size_t plane_bytes,
                         size_t count, size_t width, size_t channels)
{
    for (size_t i = 0; i < count; i++)
        for (size_t channel = 0; channel < channels; channel++)
            memcpy(frames + (i * channels + channel) * width,
                   planes + channel * plane_bytes + i * width, width);
}

static inline void interleave(void *frames, const void *planes, size_t plane_count, size_t count,
                              size_t width, size_t channels)
{
    size_t plane_bytes = plane_count > 1 ? BLOCK_FRAMES * width : 0;
#pragma GCC unroll 8
    for (size_t constant = 2; constant <= MAX_CHANNELS; constant++)
        if (channels == constant)
            weave(frames, planes, plane_bytes, count, width, constant);
}

/* Mono is rendered in place, so without dither it needs no buffer to limit its blocks. */
bool pcm_render_s16(struct player *player, const struct output *output, int16_t *frames,
                    size_t count)
{
    _Alignas(64) int16_t planes[MAX_CHANNELS][BLOCK_FRAMES];
    uint32_t plane_count = count_planes(player, output);
    bool is_mono = output->channels == 1;
    uint32_t longest = is_mono && !output->dither ? UINT32_MAX : BLOCK_FRAMES;
    while (count > 0) {
        if (!player_advance(player, at_most(count, longest)))
            return false;
        size_t done = player->block_frames;
        for (uint32_t plane = 0; plane < plane_count; plane++)
            render_plane_s16(player, output, plane, is_mono ? frames : planes[plane]);
        if (!is_mono)
            interleave(frames, planes, plane_count, done, sizeof *frames, output->channels);
        frames += done * output->channels;
        count -= done;
    }
    return true;
}

bool pcm_render_s32(struct player *player, const struct output *output, int32_t *frames,
                    size_t count)
{
    _Alignas(64) int32_t planes[MAX_CHANNELS][BLOCK_FRAMES];
    uint32_t plane_count = count_planes(player, output);
    bool is_mono = output->channels == 1;
    while (count > 0) {
        if (!player_advance(player, at_most(count, BLOCK_FRAMES)))
            return false;
        size_t done = player->block_frames;
        for (uint32_t plane = 0; plane < plane_count; plane++) {
            int32_t *samples = is_mono ? frames : planes[plane];
            render_plane(player, output, plane, samples);
            isine_to_bits(player->task->kernel, samples, done,
                          encoding_facts[output->encoding].bits);
        }
        if (!is_mono)
            interleave(frames, planes, plane_count, done, sizeof *frames, output->channels);
        frames += done * output->channels;
        count -= done;
    }
    return true;
}
