/* Square, saw and triangle waves, as the sums of their harmonics on the core's glides.
 *
 *     square     sin x + sin 3x / 3 + sin 5x / 5 + ...
 *     pulse      the sum of sin(k pi duty) cos(k (x - pi duty)) / k, which at 50% is the square
 *     saw        sin x - sin 2x / 2 + sin 3x / 3 - ...
 *     triangle   sin x - sin 3x / 9 + sin 5x / 25 - ... */
#include "api/render/stretch.h"
#include "api/score/phase.h"

#define HALF_TURN (UINT64_C(1) << 63)

/* A glide cuts its amplitude down to Q28, which over thousands of harmonics would add up. */
#define HALF_Q28_IN_Q60 (INT64_C(1) << 31)

/* size sin(k x + phase) */
struct term {
    double size;
    uint64_t phase;
};

/* The core's, so that every machine scales a wave alike. */
static double sine(uint64_t phase)
{
    return isine_sin_q30((uint32_t)(phase >> 32)) * 0x1p-30;
}

static struct term term_of(const struct timbre *timbre, uint32_t k)
{
    if (timbre->waveform == WAVE_SAW)
        return (struct term){(k % 2 == 1 ? 1.0 : -1.0) / k};
    if (timbre->waveform == WAVE_TRIANGLE)
        return (struct term){(k % 4 == 1 ? 1.0 : -1.0) / k / k};
    /* k pi duty, less whole half turns, each of which changes the sign of both factors. */
    uint64_t angle = k * phase_of(timbre->duty) / 2;
    return (struct term){sine(angle) / k, HALF_TURN / 2 - angle};
}

static double level_at(const struct timbre *timbre, uint32_t highest, uint64_t phase)
{
    double level = 0;
    for (uint32_t k = 1; k <= highest; k += harmonic_spacing(timbre)) {
        struct term term = term_of(timbre, k);
        level += term.size * sine(k * phase + term.phase);
    }
    return level;
}

/* How far into a pulse of `width` turns its first ripple peaks, which is its highest. The slope
 * there is the difference of a Dirichlet kernel at each edge, so bisection finds where it is 0. */
static uint64_t phase_of_ripple(double width, uint32_t highest)
{
    enum { HALVINGS = 20 };
    double order = highest + 0.5;
    double ends[2] = {0, fmin(width / 2, 0.75 / order)};
    for (uint32_t i = 0; i < HALVINGS; i++) {
        double near = (ends[0] + ends[1]) / 2;
        double far = width - near;
        bool falls = sine(phase_of(order * near)) * sine(phase_of(far / 2)) <
                     sine(phase_of(order * far)) * sine(phase_of(near / 2));
        ends[falls] = near;
    }
    return phase_of(ends[0]);
}

static double peak_of(const struct timbre *timbre, uint32_t highest)
{
    if (is_pulse(timbre))
        return fmax(level_at(timbre, highest, phase_of_ripple(timbre->duty, highest)),
                    -level_at(timbre, highest, 0 - phase_of_ripple(1 - timbre->duty, highest)));
    if (timbre->waveform == WAVE_TRIANGLE)
        return level_at(timbre, highest, HALF_TURN / 2);
    /* A square or a saw overshoots half a period of the harmonic after its last from its jump. */
    return level_at(timbre, highest, HALF_TURN - HALF_TURN / (highest + 1));
}

void wave_mix(const struct stretch *stretch, int64_t *mix_q50)
{
    const struct sound *sound = stretch_sound(stretch);
    const struct timbre *timbre = stretch_timbre(stretch);
    uint32_t sample_rate = stretch->score->sample_rate;
    uint32_t highest = (uint32_t)highest_harmonic(timbre, sound->hertz[0], sample_rate);
    double scale_q60 = sound->amplitude[0] * stretch->scale / peak_of(timbre, highest) * 0x1p60;

    uint64_t step = step_of(sound->hertz[0], sample_rate);
    uint64_t phase = stretch->cursor->phase + stretch->offset * step;
    for (uint32_t k = 1; k <= highest; k += harmonic_spacing(timbre)) {
        struct term term = term_of(timbre, k);
        isine_glide glide = {
            .phase = k * phase + term.phase,
            .step = k * step,
            .amplitude_q60 = (int64_t)(term.size * scale_q60) + HALF_Q28_IN_Q60,
        };
        isine_glide_mix(&glide, stretch->kernel, mix_q50, stretch->count);
    }
}
