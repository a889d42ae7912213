/* Square, saw and triangle waves, as the sums of their harmonics on the core's glides.
 *
 *     square     sin x + sin 3x / 3 + sin 5x / 5 + ...
 *     saw        sin x - sin 2x / 2 + sin 3x / 3 - ...
 *     triangle   sin x - sin 3x / 9 + sin 5x / 25 - ... */
#include "api/render/stretch.h"
#include "api/score/phase.h"

#define HALF_TURN (UINT64_C(1) << 63)

/* A glide cuts its amplitude down to Q28, which over thousands of harmonics would add up. */
#define HALF_Q28_IN_Q60 (INT64_C(1) << 31)

static double coefficient(enum waveform waveform, uint32_t harmonic)
{
    double size = waveform == WAVE_TRIANGLE ? 1.0 / harmonic / harmonic : 1.0 / harmonic;
    uint32_t term = (harmonic - 1) / harmonic_spacing(waveform);
    return waveform != WAVE_SQUARE && term % 2 == 1 ? -size : size;
}

/* A square or a saw overshoots its jump, by most at half a period of the harmonic after its last.
 */
static uint64_t phase_of_peak(enum waveform waveform, uint32_t highest)
{
    if (waveform == WAVE_TRIANGLE)
        return HALF_TURN / 2;
    return HALF_TURN - HALF_TURN / (highest + 1);
}

static double peak_of(enum waveform waveform, uint32_t highest)
{
    uint64_t phase = phase_of_peak(waveform, highest);
    double peak_q30 = 0;
    for (uint32_t harmonic = 1; harmonic <= highest; harmonic += harmonic_spacing(waveform))
        peak_q30 +=
            coefficient(waveform, harmonic) * isine_sin_q30((uint32_t)(harmonic * phase >> 32));
    return peak_q30 / ISINE_ONE;
}

void wave_mix(const struct stretch *stretch, int64_t *mix_q50)
{
    const struct sound *sound = stretch_sound(stretch);
    const struct timbre *timbre = stretch_timbre(stretch);
    enum waveform waveform = timbre->waveform;
    uint32_t sample_rate = stretch->score->sample_rate;
    uint32_t highest = (uint32_t)highest_harmonic(timbre, sound->hertz[0], sample_rate);
    double scale_q60 = sound->amplitude[0] * stretch->scale / peak_of(waveform, highest) * 0x1p60;
    uint64_t step = step_of(sound->hertz[0], sample_rate);
    uint64_t phase = stretch->cursor->phase + stretch->offset * step;

    for (uint32_t harmonic = 1; harmonic <= highest; harmonic += harmonic_spacing(waveform)) {
        isine_glide glide = {
            .phase = harmonic * phase,
            .step = harmonic * step,
            .amplitude_q60 =
                (int64_t)(coefficient(waveform, harmonic) * scale_q60) + HALF_Q28_IN_Q60,
        };
        isine_glide_mix(&glide, stretch->kernel, mix_q50, stretch->count);
    }
}
