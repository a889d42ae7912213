/* The voice on a vocoder's frames. A cepstrum is sampled on two grids: the tones take the multiples
 * of the pitch, and the noise those of ISINE_NOISE_HERTZ, since a low voice has more harmonics than
 * noise needs. */
#include "grid.h"
#include "logarithm.h"
#include "noise.h"
#include "tables.h"
#include "voice.h"
#include "voicing.h"

#define NOISE_MILLIHERTZ (ISINE_NOISE_HERTZ * UINT32_C(1000))

/* An eighth of a 16-bit code. */
#define FAINTEST_Q30 (UINT32_C(1) << 12)

/* The amplitude of a point whose level is in its target, times the sine of `angle`. */
static int32_t amplitude_at(const struct grid *grid, uint32_t point, uint32_t angle)
{
    int32_t log2_q16 = target_at(grid, point)->amplitude_q30 + grid->gain_log2_q16;
    uint32_t whole_q30 = (uint32_t)exp2_q30(log2_q16 < 0 ? log2_q16 : 0);
    uint32_t weight_q16 = (uint32_t)(glide_sine_q22(&isine_glide_cubics, angle) + 32) >> 6;
    uint32_t amplitude_q30 = scale_q16(whole_q30, weight_q16);
    return amplitude_q30 < FAINTEST_Q30 ? 0 : (int32_t)amplitude_q30;
}

static void aim_tones(const struct grid *grid, const isine_vocoder_frame *frame,
                      const isine_target *pitch)
{
    uint64_t step = 0;
    for (uint32_t h = 1; h <= grid->played; h++) {
        isine_target *tone = target_at(grid, h);
        uint32_t voicing = voicing_at(frame, h * grid->spacing_millihertz);
        uint32_t cosine_phase = h * pitch->phase + tone->phase + QUARTER_TURN;
        step += pitch->step;
        *tone = target_if_heard(step, amplitude_at(grid, h, voicing), cosine_phase);
    }
}

static void aim_noise(const struct grid *grid, const isine_vocoder_frame *frame,
                      const isine_voice *voice)
{
    if (grid->played == 0)
        return;
    uint32_t spacing = (uint32_t)(((uint64_t)ISINE_NOISE_HERTZ << 32) / voice->sample_rate);
    uint32_t first_index = narrow_noise_at(voice->seed);
    bool is_voiced = frame->speech.f0_millihertz > 0;

    for (uint32_t point = 1; point <= grid->played; point++) {
        uint32_t voicing = is_voiced ? voicing_at(frame, point * NOISE_MILLIHERTZ) : 0;
        int32_t amplitude_q30 = amplitude_at(grid, point, QUARTER_TURN - voicing);
        uint32_t random = narrow_noise_at(first_index + point);
        uint32_t step = point * spacing - spacing / 2 + scale_q16(spacing, random & 0xFFFF);
        *target_at(grid, point) = target_if_heard((uint64_t)step << 32, amplitude_q30, random);
    }
}

static void silence_rest(const struct grid *grid, uint32_t pairs)
{
    for (uint32_t point = grid->played + 1; point <= pairs; point++)
        *target_at(grid, point) = target_if_heard(0, 0, 0);
}

/* Returns how many pairs that takes. */
static uint32_t aim_cepstrum(isine_voice *voice, const isine_vocoder_frame *frame,
                             const isine_target *pitch)
{
    if (pairs_of(voice) == 0)
        return 0;
    struct envelope envelope;
    isine_envelope_init(&envelope, &frame->cepstrum, voice->bank.kernel);

    struct grid tones = {.spacing_millihertz = frame->speech.f0_millihertz,
                         .partials = &voice->bank.partials[1]};
    isine_grid_fill(&tones, voice, &frame->cepstrum, &envelope);
    aim_tones(&tones, frame, pitch);

    struct grid noise = {.spacing_millihertz = NOISE_MILLIHERTZ,
                         .reach_millihertz = NOISE_MILLIHERTZ / 2,
                         .partials = &voice->bank.partials[2]};
    isine_grid_fill(&noise, voice, &frame->cepstrum, &envelope);
    aim_noise(&noise, frame, voice);

    uint32_t pairs = tones.played > noise.played ? tones.played : noise.played;
    silence_rest(&tones, pairs);
    silence_rest(&noise, pairs);
    return pairs;
}

/* Formants or harmonics with no pitch. Returns how many pairs that takes. */
static uint32_t aim_whisper(isine_voice *voice, const isine_speech *speech)
{
    isine_vocoder_frame whisper = {.speech = *speech};
    whisper.speech.f0_millihertz = NOISE_MILLIHERTZ;
    whisper.speech.voicing_q30 = 0;
    isine_target grid = {.step = isine_step(NOISE_MILLIHERTZ, voice->sample_rate)};
    return isine_aim_harmonics(voice, &whisper, &grid);
}

void isine_voice_vocode(isine_voice *voice, const isine_vocoder_frame *frame, uint32_t samples)
{
    isine_target pitch = isine_aim_pitch(voice, &frame->speech, samples);
    uint32_t pairs;
    if (frame->cepstrum.coefficients_q16)
        pairs = aim_cepstrum(voice, frame, &pitch);
    else if (frame->speech.f0_millihertz > 0)
        pairs = isine_aim_harmonics(voice, frame, &pitch);
    else
        pairs = aim_whisper(voice, &frame->speech);
    isine_voice_launch(voice, pairs, samples);
}
