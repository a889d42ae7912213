/* The level of a sound over time: its fades, its amplitude modulation and its decay. */
#include "api/render/stretch.h"
#include "api/score/phase.h"

/* 60 dB is a factor of 1000. */
#define HALVINGS_IN_60_DB (3 * M_LN10 / M_LN2)

/* The first and the last sample of a sound are the silent ones. */
static void fade_stretch(const struct stretch *stretch, int32_t *samples_q30)
{
    const struct sound *sound = stretch_sound(stretch);
    if (stretch->offset < sound->fade_in)
        isine_fade_in(samples_q30,
                      (size_t)smaller(stretch->count, sound->fade_in - stretch->offset),
                      (uint32_t)stretch->offset, sound->fade_in);

    uint64_t left = sound_length(stretch) - stretch->offset;
    uint64_t unfaded = left > sound->fade_out ? left - sound->fade_out : 0;
    if (unfaded < stretch->count)
        isine_fade_out(samples_q30 + unfaded, (size_t)(stretch->count - unfaded),
                       (uint32_t)(left - unfaded - 1), sound->fade_out);
}

void envelope_apply(const struct stretch *stretch, int32_t *samples_q30)
{
    const struct timbre *timbre = stretch_timbre(stretch);
    uint32_t sample_rate = stretch->score->sample_rate;
    if (timbre->am_depth > 0) {
        uint64_t step = step_of(timbre->am_hertz, sample_rate);
        isine_modulate(samples_q30, stretch->count, stretch->offset * step, step,
                       (int32_t)rint(timbre->am_depth * ISINE_ONE));
    }
    if (timbre->decay_seconds > 0) {
        double halvings = HALVINGS_IN_60_DB / (timbre->decay_seconds * sample_rate);
        isine_decay(samples_q30, stretch->count, stretch->offset, (uint64_t)(halvings * 0x1p56));
    }
    fade_stretch(stretch, samples_q30);
}
