/* The voice on a vocoder's frames. A cepstrum is sampled on two grids: the tones take the multiples
 * of the pitch, and the noise those of ISINE_NOISE_HERTZ, since a low voice has more harmonics than
 * noise needs. */
#include "cepstrum.h"
#include "logarithm.h"
#include "noise.h"
#include "tables.h"
#include "voice.h"
#include "voicing.h"

#define NOISE_MILLIHERTZ (ISINE_NOISE_HERTZ * UINT32_C(1000))
#define MAX_CEPSTRUM_RATE (UINT32_C(1) << 22)
#define MAX_C0_Q16 (INT32_C(64) << 16)
#define LOG2_E_Q30 INT32_C(1549082005)

/* An eighth of a 16-bit code. */
#define FAINTEST_Q30 (UINT32_C(1) << 12)

/* Bounds the work, and the sums of powers, for a pitch of next to nothing. */
#define MAX_POINTS UINT32_C(16383)

/* Equally spaced frequencies, each with a partial of its own. Point 1 is at the spacing. */
struct grid {
    uint32_t spacing_millihertz;
    uint32_t reach_millihertz; /* how far a partial may stray from its point */
    isine_partial *partials;   /* every other one is the grid's */
    uint32_t played;           /* the points that are below half of both rates and fit the bank */
    int32_t gain_log2_q16;     /* from the level of a point to its amplitude */
};

static isine_target *target_at(const struct grid *grid, uint32_t point)
{
    return &grid->partials[2 * (size_t)(point - 1)].target;
}

/* ---- Levels ---- */

/* A sum of squared amplitudes: `sum` / 2^18 times 2^`octave`. */
struct power {
    int32_t octave;
    uint32_t sum;
};

static void add_power(struct power *power, int32_t amplitude_log2_q16)
{
    int32_t log2_q16 = 2 * amplitude_log2_q16;
    int32_t octave = (log2_q16 >> 16) + 1;
    if (octave > power->octave) {
        power->sum = octave - power->octave < 32 ? power->sum >> (octave - power->octave) : 0;
        power->octave = octave;
    }
    power->sum += (uint32_t)exp2_q30(log2_q16 - power->octave * (int32_t)ONE_Q16) >> 12;
}

/* log2 of the gain that takes one power to another. */
static int32_t gain_between(struct power from, struct power to)
{
    int32_t octaves_q16 = (to.octave - from.octave) * (int32_t)ONE_Q16;
    return (octaves_q16 + log2_q16(to.sum) - log2_q16(from.sum)) / 2;
}

static uint32_t points_below_half(const struct grid *grid, uint32_t rate)
{
    uint32_t half_millihertz = (rate < MAX_CEPSTRUM_RATE ? rate : MAX_CEPSTRUM_RATE) * 500;
    if (grid->spacing_millihertz == 0 || half_millihertz <= grid->reach_millihertz)
        return 0;
    uint32_t points = (half_millihertz - grid->reach_millihertz - 1) / grid->spacing_millihertz;
    return points < MAX_POINTS ? points : MAX_POINTS;
}

/* log2 of 2 sqrt(spacing / rate) exp(c[0]) / 32768. */
static int32_t scale_log2_q16(const struct grid *grid, const isine_cepstrum *cepstrum)
{
    int64_t c0_q16 = clamp(cepstrum->coefficients_q16[0], -MAX_C0_Q16, MAX_C0_Q16);
    int32_t share_q16 =
        log2_q16(grid->spacing_millihertz) - log2_q16((int64_t)cepstrum->sample_rate * 1000);
    return (int32_t)((c0_q16 * LOG2_E_Q30) >> 30) + share_q16 / 2 - 14 * (int32_t)ONE_Q16;
}

/* Leaves the level and the phase of each point that is played in its target. The post-filter's
 * power is summed over all of the cepstrum's band, so that the voice's own rate has no say in it.
 */
static void sample_envelope(struct grid *grid, const isine_cepstrum *cepstrum,
                            const struct envelope *envelope)
{
    bool is_filtered = envelope->beta_q14 > 0;
    uint32_t points = is_filtered ? points_below_half(grid, cepstrum->sample_rate) : grid->played;
    uint32_t spacing = (uint32_t)(((uint64_t)grid->spacing_millihertz << 32) /
                                  ((uint64_t)cepstrum->sample_rate * 1000));
    struct power filtered = {.octave = INT16_MIN};
    struct power unfiltered = filtered;
    struct response responses[BATCH];

    for (uint32_t point = 1; point <= points; point++) {
        const struct response *response = &responses[(point - 1) % BATCH];
        if (response == responses)
            isine_envelope_respond(envelope, point * spacing, spacing, responses);
        if (point <= grid->played) {
            target_at(grid, point)->amplitude_q30 = response->log2_q16;
            target_at(grid, point)->phase = response->phase;
        }
        if (is_filtered) {
            add_power(&filtered, response->log2_q16);
            add_power(&unfiltered, response->unfiltered_log2_q16);
        }
    }
    grid->gain_log2_q16 = scale_log2_q16(grid, cepstrum);
    if (is_filtered)
        grid->gain_log2_q16 += gain_between(filtered, unfiltered);
}

static void fill_grid(struct grid *grid, const isine_voice *voice, const isine_cepstrum *cepstrum,
                      const struct envelope *envelope)
{
    uint32_t rate =
        voice->sample_rate < cepstrum->sample_rate ? voice->sample_rate : cepstrum->sample_rate;
    uint32_t points = points_below_half(grid, rate);
    grid->played = points < pairs_of(voice) ? points : pairs_of(voice);
    if (grid->played > 0)
        sample_envelope(grid, cepstrum, envelope);
}

/* The amplitude of a point whose level is in its target, times the sine of `angle`. */
static int32_t amplitude_at(const struct grid *grid, uint32_t point, uint32_t angle)
{
    int32_t log2_q16 = target_at(grid, point)->amplitude_q30 + grid->gain_log2_q16;
    uint32_t whole_q30 = (uint32_t)exp2_q30(log2_q16 < 0 ? log2_q16 : 0);
    uint32_t weight_q16 = (uint32_t)(glide_sine_q22(&isine_glide_cubics, angle) + 32) >> 6;
    uint32_t amplitude_q30 = scale_q16(whole_q30, weight_q16);
    return amplitude_q30 < FAINTEST_Q30 ? 0 : (int32_t)amplitude_q30;
}

/* ---- Partials ---- */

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
    isine_envelope_init(&envelope, &frame->cepstrum);

    struct grid tones = {.spacing_millihertz = frame->speech.f0_millihertz,
                         .partials = &voice->bank.partials[1]};
    fill_grid(&tones, voice, &frame->cepstrum, &envelope);
    aim_tones(&tones, frame, pitch);

    struct grid noise = {.spacing_millihertz = NOISE_MILLIHERTZ,
                         .reach_millihertz = NOISE_MILLIHERTZ / 2,
                         .partials = &voice->bank.partials[2]};
    fill_grid(&noise, voice, &frame->cepstrum, &envelope);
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
