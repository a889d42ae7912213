/* A tone, chord or sweep: alone, or as a step of a sequence. */
#include <stdio.h>

#include "api/readers/checks.h"
#include "api/readers/readers.h"
#include "api/readers/sequence.h"

/* A logarithmic sweep cannot start from nothing, and this keeps its ratio finite. */
#define MIN_LOG_HERTZ 1e-6

#define DEFAULT_AMPLITUDE 0.5

double default_amplitude(const struct values *values)
{
    const struct value *amplitude = &values->of[F_AMPLITUDE];
    return amplitude->given ? amplitude->number : DEFAULT_AMPLITUDE;
}

/* A sweep only touches its ends, so they may lie at half the rate, where a tone cannot. */
static bool check_pitch(const struct sequence *sequence, const struct step *step, double hertz,
                        const struct path *path)
{
    if (step->shape != SHAPE_STEADY && 2 * hertz == sequence->score->sample_rate)
        return true;
    return check_hertz(sequence->task, sequence->score, hertz, path);
}

static bool read_sweep(const struct sequence *sequence, const struct values *tone,
                       struct step *step)
{
    struct task *task = sequence->task;
    const struct value *start = &tone->of[F_FREQUENCY];
    const struct path *path = MEMBER(tone->path, "end_frequency");
    bool is_log = (enum sweep)tone->of[F_SWEEP].number == SWEEP_LOG;
    if (!tone->of[F_END_FREQUENCY].given)
        return !is_log || fail(task, path, "a log sweep needs the frequency to end at");
    if (start->count > 1)
        return fail(task, path, "a sweep starts from one frequency, not from a chord");

    step->end_hertz = tone->of[F_END_FREQUENCY].number;
    step->shape = is_log ? SHAPE_LOG : SHAPE_LINEAR;
    if (is_log && (start->number < MIN_LOG_HERTZ || step->end_hertz < MIN_LOG_HERTZ))
        return fail(task, path, "both ends of a log sweep must be at least %g Hz", MIN_LOG_HERTZ);
    if (start->number == 0 && step->end_hertz == 0)
        return fail(task, path, "a sweep from 0 Hz to 0 Hz is silent; one end must be above 0");
    return check_pitch(sequence, step, step->end_hertz, path);
}

static bool add_notes(struct sequence *sequence, const struct values *tone, const struct step *step)
{
    const struct value *frequency = &tone->of[F_FREQUENCY];
    const struct value *amplitude = &tone->of[F_AMPLITUDE];
    double share = (amplitude->given ? amplitude->number : sequence->amplitude) / frequency->count;
    const struct path *field = MEMBER(tone->path, "frequency");
    for (size_t i = 0; i < frequency->count; i++) {
        const struct path *path = frequency->count > 1 ? ITEM(field, i) : field;
        struct note note = {value_at(frequency, i), share};
        if (note.hertz == 0 && step->shape == SHAPE_STEADY && tone->form.scope == SCOPE_TONE)
            return fail(sequence->task, path, "0 is out of range; it must be above 0 Hz");
        if (!check_pitch(sequence, step, note.hertz, path) ||
            !steps_add_note(sequence->task, &sequence->steps, note))
            return false;
    }
    return true;
}

bool add_tone(struct sequence *sequence, const struct values *tone)
{
    struct task *task = sequence->task;
    struct step step = {
        .seconds = tone->of[F_DURATION].number,
        .degrees = tone->of[F_PHASE].number,
        .has_degrees = tone->of[F_PHASE].given,
        .fade = tone->of[F_FADE].number,
        .has_fade = tone->of[F_FADE].given,
        .channel = sequence->channel,
    };
    if (!tone->of[F_FREQUENCY].given)
        return fail(task, MEMBER(tone->path, "frequency"),
                    "this field is required. Give hertz, or a note such as A4");
    if (!check_seconds(task, sequence->score, step.seconds, MEMBER(tone->path, "duration")))
        return false;
    if (step.fade > step.seconds / 2)
        return fail(task, MEMBER(tone->path, "fade"),
                    "%.10g s at each end does not fit in %.10g s; the most is half the duration",
                    step.fade, step.seconds);
    return read_channel(task, sequence->score, tone, &step.channel) &&
           read_sweep(sequence, tone, &step) && steps_add(task, &sequence->steps, step) &&
           add_notes(sequence, tone, &step);
}

static void name_tone(const struct values *tone, char *name)
{
    const struct value *frequency = &tone->of[F_FREQUENCY];
    if (tone->of[F_END_FREQUENCY].given)
        snprintf(name, NAME_SIZE, "sweep-%g-%gHz", frequency->number,
                 tone->of[F_END_FREQUENCY].number);
    else
        snprintf(name, NAME_SIZE, "%s-%gHz", frequency->count > 1 ? "chord" : "tone",
                 frequency->number);
}

bool read_tone(struct task *task, struct reading *reading)
{
    const struct values *tone = reading->values;
    struct sequence sequence = {task, reading->score, .amplitude = default_amplitude(tone)};
    if (!add_tone(&sequence, tone))
        return false;
    name_tone(tone, reading->name);
    return steps_to_score(task, &sequence.steps, FIELD("duration"), reading->score);
}
