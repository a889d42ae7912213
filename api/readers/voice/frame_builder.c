#include "api/readers/voice/frame_builder.h"

#include <math.h>
#include <string.h>

#include "api/base/counts.h"
#include "api/base/repeatable.h"
#include "api/readers/readers.h"

/* The core takes no coefficient past the first of these. A spectrum whose coefficients add up to
 * more than the second could not be brought within full scale by way of c0. */
#define MAX_COEFFICIENT 16.0
#define MAX_COEFFICIENT_SUM 32.0

/* Voices at 16 kHz, which the defaults suit, have no higher order than this. */
enum { HIGHEST_USUAL_ORDER = 39 };

/* ---- The frames ---- */

static bool read_bands(struct task *task, const struct value *hertz, struct vocoder *vocoder)
{
    _Static_assert((int)MAX_CHORD <= (int)MAX_BANDS, "a field has no more values than bands");
    if (!hertz->given)
        return true;
    double *bands = task_alloc(task, KEPT, hertz->count, sizeof *bands);
    if (!bands)
        return false;
    for (uint32_t i = 0; i < hertz->count; i++) {
        bands[i] = value_at(hertz, i);
        if (i > 0 && bands[i] <= bands[i - 1])
            return fail(task, ITEM(FIELD("voicing_hertz"), i),
                        "%.10g Hz is not above the %.10g Hz before it; the bands must rise",
                        bands[i], bands[i - 1]);
    }
    vocoder->band_hertz = bands;
    vocoder->band_count = hertz->count;
    return true;
}

bool utterance_begin(struct task *task, const struct reading *reading, size_t count,
                     struct utterance *utterance)
{
    struct voice_frame *frames = task_alloc(task, KEPT, count + 1, sizeof *frames);
    if (!frames)
        return false;
    memset(frames, 0, count * sizeof *frames);
    *utterance = (struct utterance){.task = task,
                                    .values = reading->values,
                                    .score = reading->score,
                                    .frames = frames,
                                    .count = count};
    return read_bands(task, &reading->values->of[F_VOICING_HERTZ], &reading->score->vocoder);
}

bool frame_set_seconds(const struct utterance *utterance, double seconds, const struct path *path,
                       struct voice_frame *frame)
{
    double speed = utterance->values->of[F_SPEED].number;
    frame->seconds = seconds / speed;
    if (speed > 1 && round(frame->seconds * utterance->score->sample_rate) < 1)
        return fail(utterance->task, path,
                    "at a speed of %.10g, %.10g s is shorter than one sample", speed, seconds);
    return check_seconds(utterance->task, utterance->score, frame->seconds, path);
}

bool frame_set_f0(const struct utterance *utterance, double hertz, const struct path *path,
                  struct voice_frame *frame)
{
    double pitch = utterance->values->of[F_PITCH].number;
    frame->f0 = hertz * pitch;
    if (hertz == 0)
        return true;
    if (hertz < LOWEST_F0)
        return fail(utterance->task, path,
                    "%.10g is out of range; it must be at least %.0f Hz, or 0 for unvoiced. Give "
                    "hertz, not their logarithm",
                    hertz, LOWEST_F0);
    if (pitch != 1 && (frame->f0 < LOWEST_F0 || 2 * frame->f0 >= utterance->score->sample_rate))
        return fail(utterance->task, path,
                    "a pitch of %.10g takes %.6g Hz to %.6g Hz, which is not between %.0f Hz and "
                    "half the sample rate. pitch is a factor, such as 1.5",
                    pitch, hertz, frame->f0, LOWEST_F0);
    return check_hertz(utterance->task, utterance->score, frame->f0, path);
}

static bool check_cepstrum(struct task *task, const double *coefficients, uint32_t count,
                           const struct path *path)
{
    static const char advice[] = "Give mel-cepstra in natural logarithms, with a gamma of 0, not "
                                 "MFCCs or line spectral pairs";
    if (coefficients[0] < LOWEST_C0 || coefficients[0] > HIGHEST_C0)
        return fail(task, path, "c0 is %.6g, but must be from %.0f to %.0f. %s", coefficients[0],
                    LOWEST_C0, HIGHEST_C0, advice);
    double sum = 0;
    for (uint32_t m = 1; m < count; m++) {
        if (fabs(coefficients[m]) > MAX_COEFFICIENT)
            return fail(task, path, "c%u is %.6g, but must be from -%.0f to %.0f. %s", (unsigned)m,
                        coefficients[m], MAX_COEFFICIENT, MAX_COEFFICIENT, advice);
        sum += fabs(coefficients[m]);
    }
    return sum <= MAX_COEFFICIENT_SUM ||
           fail(task, path, "the magnitudes of c1 onward add up to %.6g, and the most is %.0f. %s",
                sum, MAX_COEFFICIENT_SUM, advice);
}

bool frame_set_cepstrum(struct task *task, const double *coefficients, uint32_t count,
                        double amplitude, const struct path *path, struct voice_frame *frame)
{
    if (!check_cepstrum(task, coefficients, count, path))
        return false;
    int32_t *cepstrum_q16 = task_alloc(task, KEPT, count, sizeof *cepstrum_q16);
    if (!cepstrum_q16)
        return false;
    cepstrum_q16[0] = (int32_t)rint((coefficients[0] + repeatable_log(amplitude)) * 0x1p16);
    for (uint32_t m = 1; m < count; m++)
        cepstrum_q16[m] = (int32_t)rint(coefficients[m] * 0x1p16);
    frame->cepstrum_q16 = cepstrum_q16;
    frame->cepstrum_count = count;
    return true;
}

/* ---- The request's fields, beside the frames that they apply to ---- */

struct survey {
    double seconds;
    uint32_t coefficients; /* these three are the highest in any frame with a cepstrum */
    double c0;
    double f0;
    bool has_bands;
    bool has_other_spectra;
    bool is_heard;
};

static bool is_heard(const struct voice_frame *frame, uint32_t sample_rate)
{
    for (uint32_t k = 1; k <= frame->harmonic_count && 2 * k * frame->f0 < sample_rate; k++)
        if (frame->harmonics[k - 1] > 0)
            return true;
    return frame->cepstrum_count > 0 || (frame->formant_count > 0 && frame->peak > 0);
}

static struct survey survey_frames(const struct utterance *utterance)
{
    struct survey survey = {.c0 = -INFINITY};
    for (size_t i = 0; i < utterance->count; i++) {
        const struct voice_frame *frame = &utterance->frames[i];
        survey.seconds += frame->seconds;
        survey.has_bands |= frame->band_voicing != NULL;
        survey.has_other_spectra |= frame->peak > 0;
        survey.is_heard = survey.is_heard || is_heard(frame, utterance->score->sample_rate);
        if (frame->cepstrum_count == 0)
            continue;
        survey.coefficients = (uint32_t)larger(survey.coefficients, frame->cepstrum_count);
        survey.c0 = fmax(survey.c0, frame->cepstrum_q16[0] * 0x1p-16);
        survey.f0 = fmax(survey.f0, frame->f0);
    }
    return survey;
}

/* Nothing in a cepstrum says what it was made with, and the wrong settings still give speech. */
static void doubt_cepstra(struct task *task, const struct value *of, const struct survey *survey)
{
    const struct value *rate = &of[F_CEPSTRUM_RATE];
    const struct value *alpha = &of[F_ALPHA];
    bool is_unusual = survey->coefficients > HIGHEST_USUAL_ORDER + 1 || alpha->is_chosen;
    if (!rate->given && is_unusual)
        notify(task,
               "cepstrum_rate: the cepstra are read as describing %.0f Hz, whatever sample_rate "
               "is; give the rate that they were made at",
               rate->number);
    if (rate->is_chosen && !alpha->given)
        notify(task,
               "alpha: the default of %.2f suits a cepstrum_rate of 16000; give the alpha that "
               "the cepstra were made with",
               alpha->number);
    if (2 * survey->f0 >= rate->number)
        notify(task, "f0: %.6g Hz is not below half of cepstrum_rate, so it has no harmonics",
               survey->f0);

    bool has_gain = of[F_GAIN].given && !of[F_GAIN].is_word;
    if (survey->c0 < 0 && !has_gain)
        notify(task,
               "c0 is never above %.3g, so the cepstra are all but silent; if they come from "
               "samples between -1 and 1, set gain to 32768",
               survey->c0);
}

static bool read_vocoder(const struct utterance *utterance, const struct survey *survey)
{
    const struct value *of = utterance->values->of;
    struct vocoder *vocoder = &utterance->score->vocoder;
    if (vocoder->band_count > 1 && !survey->has_bands)
        notify(utterance->task, "voicing_hertz has no effect, since no frame has a voicing array");
    /* Pauses alone might as well be cepstra. */
    utterance->values->of[F_CEPSTRUM].given =
        survey->coefficients > 0 || !survey->has_other_spectra;
    if (survey->coefficients == 0)
        return true;
    doubt_cepstra(utterance->task, of, survey);
    vocoder->cepstrum_rate = (uint32_t)of[F_CEPSTRUM_RATE].number;
    vocoder->alpha = of[F_ALPHA].number;
    vocoder->postfilter = of[F_POSTFILTER].number;
    return true;
}

/* ---- The sounds ---- */

static bool has_noise(const struct voice_frame *frame)
{
    return frame->voicing < 1 || frame->band_voicing || frame->is_unvoiced;
}

static bool add_sounds(const struct utterance *utterance, uint8_t channel)
{
    struct task *task = utterance->task;
    struct score *score = utterance->score;
    struct voice_frame *frames = utterance->frames;
    if (!score_add_track(task, score) || !score_reserve(task, score, utterance->count))
        return false;
    frames[utterance->count] = frames[utterance->count - 1]; /* the last frame holds */
    score->voice_frames = frames;

    struct instant now = {0};
    for (const struct voice_frame *from = frames; from < frames + utterance->count; from++) {
        const struct voice_frame *to = from + 1;
        /* A tone and its noise, at equal power, can line up to this much more. */
        double crest = has_noise(from) || has_noise(to) ? M_SQRT2 : 1;
        struct sound sound = {
            .start = now,
            .end = instant_after(now, instant_of(fmax(from->seconds * score->sample_rate, 1)), 1),
            .hertz = {from->f0 > 0 ? from->f0 : to->f0, to->f0 > 0 ? to->f0 : from->f0},
            .amplitude = {from->peak * crest, to->peak * crest},
            .shape = SHAPE_VOICE,
            .channel = channel,
            .runs_on = from > frames,
        };
        if (!score_add_sound(task, score, &sound))
            return false;
        now = sound.end;
    }
    score->frames = instant_round(now);
    return true;
}

bool utterance_end(const struct utterance *utterance, const struct path *path)
{
    struct task *task = utterance->task;
    struct score *score = utterance->score;
    struct survey survey = survey_frames(utterance);
    uint8_t channel = ALL_CHANNELS;
    if (!read_channel(task, score, utterance->values, &channel))
        return false;
    if (!score_check_length(task, score, survey.seconds, path))
        return false;
    if (!survey.is_heard)
        notify(task, "the audio is silent: every %s",
               survey.has_other_spectra ? "harmonic is at or above half the sample rate"
                                        : "amplitude is 0");
    return read_vocoder(utterance, &survey) && add_sounds(utterance, channel);
}
