#include "api/readers/timbre.h"

#include "api/readers/checks.h"

static bool read_envelope(const struct sequence *sequence, const struct values *tone,
                          struct timbre *timbre)
{
    struct task *task = sequence->task;
    const struct path *am_path = MEMBER(tone->path, "am_frequency");
    if (tone->of[F_AM_FREQUENCY].given) {
        timbre->am_hertz = tone->of[F_AM_FREQUENCY].number;
        timbre->am_depth = tone->of[F_AM_DEPTH].number;
    } else if (tone->of[F_AM_DEPTH].is_chosen) {
        return fail(task, am_path, "am_depth needs the frequency to modulate at");
    }
    timbre->decay_seconds = tone->of[F_DECAY].number;
    if (tone->of[F_DECAY].given && timbre->decay_seconds * sequence->score->sample_rate < 1)
        return fail(task, MEMBER(tone->path, "decay"), "%.10g s is shorter than one sample",
                    timbre->decay_seconds);
    return check_hertz(task, sequence->score, timbre->am_hertz, am_path);
}

static bool check_waveform(struct task *task, const struct values *tone, const struct step *step)
{
    if (step->timbre.waveform != WAVE_SINE && step->shape != SHAPE_STEADY)
        return fail(task, MEMBER(tone->path, "end_frequency"),
                    "only a sine can sweep, and the waveform is %s",
                    waveform_words[step->timbre.waveform]);
    return true;
}

bool read_timbre(const struct sequence *sequence, const struct values *tone, struct step *step)
{
    const struct value *waveform = &tone->of[F_WAVEFORM];
    step->timbre.waveform = waveform->given ? (enum waveform)waveform->number : sequence->waveform;
    return check_waveform(sequence->task, tone, step) &&
           read_envelope(sequence, tone, &step->timbre);
}
