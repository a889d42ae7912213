/* Noise, from the core. It is indexed by the sample of the output and not of the sound, so a
 * repeated step does not repeat its noise. */
#include <math.h>

#include "api/render/stretch.h"

void noise_render(const struct stretch *stretch, int32_t *samples_q30)
{
    const struct sound *sound = stretch_sound(stretch);
    const struct timbre *timbre = stretch_timbre(stretch);
    /* Only in mono is noise on all channels, and there it is what the first of several gets. */
    uint64_t channel = sound->channel == ALL_CHANNELS ? 1 : sound->channel;
    isine_noise noise = {
        .seed = channel << 32 | timbre->seed,
        .sample_rate = stretch->score->sample_rate,
        .amplitude_q30 = (int32_t)rint(sound->amplitude[0] * stretch->scale * ISINE_ONE),
        .is_pink = timbre->waveform == WAVE_PINK,
    };
    (timbre->waveform == WAVE_BROWN ? isine_brown_noise_render : isine_noise_render)(
        &noise, stretch->cursor->start + stretch->offset, samples_q30, stretch->count);
}
