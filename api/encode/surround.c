#include "api/encode/surround.h"

#include <math.h>
#include <string.h>

#include "api/fields/request_fields.h"

/* Opus codes two bands of the LFE. A tone loses 1.4 dB at 400 Hz, and 24 dB at 500. */
enum { LFE_CHANNEL = 4, FEWEST_WITH_LFE = 6, LFE_HERTZ = 400 };

/* For each count of channels, which of ours goes in each of Opus's places, from 1. */
static const uint8_t sources[MAX_CHANNELS + 1][MAX_CHANNELS] = {
    [1] = {1},
    [2] = {1, 2},
    [3] = {1, 3, 2},
    [4] = {1, 2, 3, 4},
    [5] = {1, 3, 2, 4, 5},
    [6] = {1, 3, 2, 5, 6, 4},
    [7] = {1, 3, 2, 6, 7, 5, 4},
    [8] = {1, 3, 2, 7, 8, 5, 6, 4},
};

void surround_reorder(int16_t *frames, size_t count, uint32_t channels)
{
    for (int16_t *frame = frames; frame < frames + count * channels; frame += channels) {
        int16_t ours[MAX_CHANNELS];
        memcpy(ours, frame, channels * sizeof *frame);
        for (uint32_t place = 0; place < channels; place++)
            frame[place] = ours[sources[channels][place] - 1];
    }
}

static bool passes_lfe(const struct score *score, const struct sound *sound)
{
    bool is_one_sine =
        sound->shape == SHAPE_STEADY || sound->shape == SHAPE_LINEAR || sound->shape == SHAPE_LOG;
    double deviation = sound_timbre(score, sound)->fm_deviation;
    return is_one_sine && fmax(sound->hertz[0], sound->hertz[1]) + deviation <= LFE_HERTZ;
}

void surround_review(struct task *task, const struct score *score)
{
    for (size_t i = 0; score->channels >= FEWEST_WITH_LFE && i < score->sound_count; i++) {
        const struct sound *sound = &score->sounds[i];
        bool is_sent = sound->channel == LFE_CHANNEL || sound->channel == ALL_CHANNELS;
        if (is_sent && !passes_lfe(score, sound)) {
            notify(task,
                   "channel %d is the LFE, from which Opus takes all above %d Hz; use flac or wav "
                   "to keep it",
                   LFE_CHANNEL, LFE_HERTZ);
            return;
        }
    }
}
