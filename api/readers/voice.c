/* A voice: frames of pitch with formants or harmonics. */
#include <math.h>

#include "api/readers/checks.h"
#include "api/readers/readers.h"

#define FORMANT_AMPLITUDE 0.5 /* if a frame gives none */
#define HEARING_HERTZ 20000.0 /* where the core's formants stop */

/* A frame as it was written. */
struct spoken {
    struct voice_frame frame;
    double seconds;
    double f0;   /* 0 if a silent frame leaves it out */
    double peak; /* the most that its partials can add up to */
};

static bool check_count(struct task *task, const cJSON *array, uint32_t most,
                        const struct path *path, uint32_t *count)
{
    *count = (uint32_t)cJSON_GetArraySize(array);
    if (*count == 0 || *count > most)
        return fail(task, path, "there are %u; give from 1 to %u", (unsigned)*count,
                    (unsigned)most);
    return true;
}

static bool read_formants(struct task *task, const struct values *values, struct spoken *spoken)
{
    static const struct field items[] = {
        {.unit = UNIT_HERTZ, .traits = ABOVE_MIN, .max = MAX_SAMPLE_RATE / 2.0},
        {.unit = UNIT_HERTZ, .traits = ABOVE_MIN, .max = MAX_SAMPLE_RATE / 2.0},
    };
    static const struct tuple pair = {"[hertz, bandwidth]", 2, 2, items};

    const struct path *path = MEMBER(values->path, "formants");
    const cJSON *array = values->of[F_FORMANTS].array;
    struct voice_frame *frame = &spoken->frame;
    struct formant *formants = NULL;
    if (!check_count(task, array, MAX_FORMANTS, path, &frame->formant_count) ||
        !(formants = task_alloc(task, KEPT, frame->formant_count, sizeof *formants)))
        return false;
    size_t index = 0;
    for (const cJSON *item = array->child; item; item = item->next, index++) {
        double numbers[2];
        size_t count = 0;
        if (!tuple_read(task, &pair, item, ITEM(path, index), numbers, &count))
            return false;
        formants[index] = (struct formant){numbers[0], numbers[1]};
    }
    const struct value *amplitude = &values->of[F_AMPLITUDE];
    frame->formants = formants;
    frame->amplitude = spoken->peak = amplitude->given ? amplitude->number : FORMANT_AMPLITUDE;
    return true;
}

static bool read_harmonics(struct task *task, const struct values *values, struct spoken *spoken)
{
    static const struct field level = {.unit = UNIT_LEVEL, .max = MAX_POINT_AMPLITUDE};

    const struct path *path = MEMBER(values->path, "harmonics");
    const cJSON *array = values->of[F_HARMONICS].array;
    struct voice_frame *frame = &spoken->frame;
    double *harmonics = NULL;
    if (!check_count(task, array, MAX_HARMONICS, path, &frame->harmonic_count) ||
        !(harmonics = task_alloc(task, KEPT, frame->harmonic_count, sizeof *harmonics)))
        return false;
    double factor = values->of[F_AMPLITUDE].given ? values->of[F_AMPLITUDE].number : 1;
    size_t index = 0;
    for (const cJSON *item = array->child; item; item = item->next, index++) {
        struct value value = {0};
        if (!value_read(task, &level, item, ITEM(path, index), &value))
            return false;
        harmonics[index] = value.number * factor;
        spoken->peak += harmonics[index];
    }
    frame->harmonics = harmonics;
    return true;
}

static bool read_spectrum(struct task *task, const struct values *values, struct spoken *spoken)
{
    const struct value *of = values->of;
    if (of[F_FORMANTS].given && of[F_HARMONICS].given)
        return fail(task, MEMBER(values->path, "harmonics"),
                    "give formants or harmonics, not both");
    if (of[F_FORMANTS].given)
        return read_formants(task, values, spoken);
    if (of[F_HARMONICS].given)
        return read_harmonics(task, values, spoken);
    return (of[F_AMPLITUDE].given && of[F_AMPLITUDE].number == 0) ||
           fail(task, values->path,
                "a frame needs formants or harmonics, or amplitude 0 for a pause");
}

static bool read_frame(struct task *task, const struct score *score, const cJSON *json,
                       const struct path *path, struct spoken *spoken)
{
    struct values values;
    if (!values_read(task, &values, request_form(SCOPE_FRAME), json, path))
        return false;
    *spoken = (struct spoken){.frame.voicing = values.of[F_VOICING].number,
                              .seconds = values.of[F_DURATION].number,
                              .f0 = values.of[F_F0].number};
    if (!check_seconds(task, score, spoken->seconds, MEMBER(path, "duration")) ||
        !check_hertz(task, score, spoken->f0, MEMBER(path, "f0")) ||
        !read_spectrum(task, &values, spoken))
        return false;
    if (spoken->peak > 0 && !values.of[F_F0].given)
        return fail(task, MEMBER(path, "f0"),
                    "a frame that sounds needs a pitch, even in a whisper");
    return true;
}

/* The harmonics that can sound on the way from one frame to the next. */
static uint32_t harmonics_needed(const struct score *score, const struct sound *sound,
                                 const struct voice_frame frames[2])
{
    double lowest = fmin(sound->hertz[0], sound->hertz[1]);
    if (lowest == 0)
        return 0;
    double needed = fmax(frames[0].harmonic_count, frames[1].harmonic_count);
    if (frames[0].amplitude > 0 || frames[1].amplitude > 0)
        needed = fmax(needed, ceil(HEARING_HERTZ / lowest));
    return (uint32_t)fmin(needed, ceil(score->sample_rate / 2.0 / lowest));
}

/* `sound` comes as the one before left it: its end and phase are where this one starts. */
static bool add_sound(struct task *task, struct score *score, const struct spoken *from,
                      const struct spoken *to, struct sound *sound)
{
    /* A tone and its noise, at equal power, can line up to this much more. */
    double crest = from->frame.voicing < 1 || to->frame.voicing < 1 ? M_SQRT2 : 1;
    sound->start = sound->end;
    sound->end =
        instant_after(sound->start, instant_of(fmax(from->seconds * score->sample_rate, 1)), 1);
    sound->hertz[0] = from->f0 > 0 ? from->f0 : to->f0;
    sound->hertz[1] = to->f0 > 0 ? to->f0 : from->f0;
    sound->amplitude[0] = from->peak * crest;
    sound->amplitude[1] = to->peak * crest;

    uint32_t needed =
        harmonics_needed(score, sound, (struct voice_frame[]){from->frame, to->frame});
    if (needed > score->voice_harmonics)
        score->voice_harmonics = needed;
    if (!score_add_sound(task, score, sound))
        return false;
    sound->runs_on = true;
    return true;
}

static bool add_sounds(struct task *task, struct score *score, const struct spoken *spoken,
                       size_t count, uint8_t channel)
{
    /* The last frame holds, so it is stored twice. */
    struct voice_frame *frames = task_alloc(task, KEPT, count + 1, sizeof *frames);
    if (!frames || !score_add_track(task, score))
        return false;
    struct sound sound = {.shape = SHAPE_VOICE, .channel = channel};
    for (size_t i = 0; i < count; i++) {
        const struct spoken *next = &spoken[i + 1 < count ? i + 1 : i];
        frames[i] = spoken[i].frame;
        frames[i + 1] = next->frame;
        if (!add_sound(task, score, &spoken[i], next, &sound))
            return false;
    }
    score->voice_frames = frames;
    score->frames = instant_round(sound.end);
    return true;
}

bool read_voice(struct task *task, struct reading *reading)
{
    const struct path *path = FIELD("frames");
    const cJSON *array = reading->values->of[F_FRAMES].array;
    if (!array)
        return fail(task, path, "this field is required. Give the states of the voice as an array");
    if (!array->child)
        return fail(task, path, "the array is empty; give at least one frame");
    uint8_t channel = ALL_CHANNELS;
    struct spoken *spoken =
        task_alloc(task, SCRATCH, (size_t)cJSON_GetArraySize(array), sizeof *spoken);
    if (!spoken || !read_channel(task, reading->score, reading->values, &channel))
        return false;

    size_t count = 0;
    double seconds = 0;
    for (const cJSON *item = array->child; item; item = item->next, count++) {
        if (!read_frame(task, reading->score, item, ITEM(path, count), &spoken[count]))
            return false;
        seconds += spoken[count].seconds;
    }
    return score_check_length(task, reading->score, seconds, path) &&
           add_sounds(task, reading->score, spoken, count, channel);
}
