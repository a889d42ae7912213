#include "api/encode/pcm.h"

#include <string.h>

/* A float has 24 significant bits near full scale, and Q30 has nothing below its 31st. */
static uint32_t dither_bits(enum encoding encoding)
{
    uint32_t bits = encoding == ENC_F32 ? 24 : encoding_facts[encoding].bits;
    return bits < 31 ? bits : 31;
}

/* A block of frames, in planes: one for each channel, or one if they are all the same. */
struct block {
    uint64_t position;
    uint32_t count;
    uint32_t planes;
    isine_osc *solo; /* if the frames are this oscillator's, and not in the player's mixes */
};

static bool next_block(struct player *player, const struct output *output, uint32_t most,
                       struct block *block)
{
    *block = (struct block){player->position, most,
                            output->dither ? output->channels : player->mix_count, NULL};
    if (!output->dither && (block->solo = player_solo(player, &block->count)))
        return true;
    block->count = at_most(most, BLOCK_FRAMES);
    return player_mix(player, block->count);
}

static void render_plane(const struct player *player, const struct output *output,
                         const struct block *block, uint32_t plane, int32_t *samples_q30)
{
    if (block->solo)
        isine_osc_render(block->solo, samples_q30, block->count);
    else
        isine_mix_finish(player->task->kernel, player->mixes_q50[plane % player->mix_count],
                         player->boost, samples_q30, block->count);
    if (output->dither)
        isine_dither(samples_q30, block->count, dither_bits(output->encoding), block->position,
                     plane);
}

static void render_plane_s16(const struct player *player, const struct output *output,
                             const struct block *block, uint32_t plane, int16_t *samples)
{
    if (block->solo) {
        isine_osc_render_s16(block->solo, samples, block->count);
        return;
    }
    _Alignas(64) int32_t samples_q30[BLOCK_FRAMES];
    render_plane(player, output, block, plane, samples_q30);
    isine_to_s16(player->task->kernel, samples_q30, samples, block->count);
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

static inline void interleave(void *frames, const void *planes, const struct block *block,
                              size_t width, size_t channels)
{
    size_t plane_bytes = block->planes > 1 ? BLOCK_FRAMES * width : 0;
#pragma GCC unroll 8
    for (size_t constant = 2; constant <= MAX_CHANNELS; constant++)
        if (channels == constant)
            weave(frames, planes, plane_bytes, block->count, width, constant);
}

/* Mono needs no planes, so it is rendered in place, and a lone tone in blocks of any size. */
bool pcm_render_s16(struct player *player, const struct output *output, int16_t *frames,
                    size_t count)
{
    _Alignas(64) int16_t planes[MAX_CHANNELS][BLOCK_FRAMES];
    bool is_mono = output->channels == 1;
    struct block block;
    for (; count > 0; count -= block.count, frames += (size_t)block.count * output->channels) {
        if (!next_block(player, output, at_most(count, is_mono ? UINT32_MAX : BLOCK_FRAMES),
                        &block))
            return false;
        for (uint32_t plane = 0; plane < block.planes; plane++)
            render_plane_s16(player, output, &block, plane, is_mono ? frames : planes[plane]);
        if (!is_mono)
            interleave(frames, planes, &block, sizeof *frames, output->channels);
    }
    return true;
}

bool pcm_render_s32(struct player *player, const struct output *output, int32_t *frames,
                    size_t count)
{
    _Alignas(64) int32_t planes[MAX_CHANNELS][BLOCK_FRAMES];
    bool is_mono = output->channels == 1;
    struct block block;
    for (; count > 0; count -= block.count, frames += (size_t)block.count * output->channels) {
        if (!next_block(player, output, at_most(count, BLOCK_FRAMES), &block))
            return false;
        for (uint32_t plane = 0; plane < block.planes; plane++) {
            int32_t *samples = is_mono ? frames : planes[plane];
            render_plane(player, output, &block, plane, samples);
            isine_to_bits(player->task->kernel, samples, block.count,
                          encoding_facts[output->encoding].bits);
        }
        if (!is_mono)
            interleave(frames, planes, &block, sizeof *frames, output->channels);
    }
    return true;
}
