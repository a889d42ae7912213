/* The fields of a tone that make it more than a sine. */
#include "api/readers/tones/step_builder.h"

#include "api/readers/readers.h"

static bool read_envelope(const struct step_builder *builder, const struct field_set *tone,
                          struct timbre *timbre)
{
    struct task *task = builder->task;
    const struct path *am_path = MEMBER(tone->path, "am_frequency");
    if (tone->of[F_AM_FREQUENCY].given) {
        timbre->am_hertz = tone->of[F_AM_FREQUENCY].number;
        timbre->am_depth = tone->of[F_AM_DEPTH].number;
    } else if (tone->of[F_AM_DEPTH].is_chosen) {
        return fail(task, am_path, "am_depth needs the frequency to modulate at");
    }
    timbre->decay_seconds = tone->of[F_DECAY].number;
    if (tone->of[F_DECAY].given && timbre->decay_seconds * builder->score->sample_rate < 1)
        return fail(task, MEMBER(tone->path, "decay"), "%.10g s is shorter than one sample",
                    timbre->decay_seconds);
    return check_hertz(task, builder->score, timbre->am_hertz, am_path);
}

static bool read_fm(const struct step_builder *builder, const struct field_set *tone,
                    struct timbre *timbre)
{
    const struct value *frequency = &tone->of[F_FM_FREQUENCY];
    const struct value *deviation = &tone->of[F_FM_DEVIATION];
    const struct path *path = MEMBER(tone->path, "fm_frequency");
    if (frequency->given && !deviation->given)
        return fail(builder->task, MEMBER(tone->path, "fm_deviation"),
                    "fm_frequency needs the hertz to swing by");
    if (deviation->number > 0 && !frequency->given)
        return fail(builder->task, path, "fm_deviation needs the frequency to modulate at");
    timbre->fm_hertz = frequency->number;
    timbre->fm_deviation = deviation->number;
    return check_hertz(builder->task, builder->score, timbre->fm_hertz, path);
}

/* The fields that only a sine takes. */
static bool check_waveform(struct task *task, const struct field_set *tone, enum waveform waveform)
{
    if (waveform != WAVE_SINE && tone->of[F_END_FREQUENCY].given)
        return fail(task, MEMBER(tone->path, "end_frequency"),
                    "only a sine can sweep, and the waveform is %s", waveform_words[waveform]);
    if (waveform != WAVE_SINE && tone->of[F_FM_FREQUENCY].given)
        return fail(task, MEMBER(tone->path, "fm_frequency"),
                    "only a sine can have its frequency modulated, and the waveform is %s",
                    waveform_words[waveform]);
    return true;
}

static bool read_seed(const struct step_builder *builder, const struct field_set *tone,
                      struct timbre *timbre)
{
    const struct value *seed = &tone->of[F_SEED];
    if (is_noise(timbre->waveform))
        timbre->seed = seed->given ? (uint32_t)seed->number : builder->seed;
    else if (seed->number != 0)
        return refuse_seed(builder->task, tone->path);
    return true;
}

bool refuse_seed(struct task *task, const struct path *parent)
{
    return fail(task, MEMBER(parent, "seed"),
                "this field goes only with the waveforms white and pink");
}

bool read_timbre(const struct step_builder *builder, const struct field_set *tone,
                 struct timbre *timbre)
{
    const struct value *waveform = &tone->of[F_WAVEFORM];
    timbre->waveform = waveform->given ? (enum waveform)waveform->number : builder->waveform;
    /* A step at 0 Hz is a rest, also in a sequence of noise. */
    const struct value *frequency = &tone->of[F_FREQUENCY];
    if (is_noise(timbre->waveform) && !waveform->given && frequency->count == 1 &&
        frequency->number == 0)
        timbre->waveform = WAVE_SINE;
    if (!check_waveform(builder->task, tone, timbre->waveform) || !read_seed(builder, tone, timbre))
        return false;
    return read_envelope(builder, tone, timbre) && read_fm(builder, tone, timbre);
}
