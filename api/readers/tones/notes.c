/* The notes of one tone: a frequency, level, phase and channel for each. */
#include "api/readers/tones/step_builder.h"

#include <inttypes.h>
#include <math.h>

#include "api/readers/readers.h"

static bool check_counts(struct task *task, const struct field_set *tone, uint32_t notes)
{
    FOR_EACH_FIELD(field, tone->group) {
        uint32_t count = tone->of[field->id].count;
        if (count > 1 && count != notes)
            return fail(task, MEMBER(tone->path, field->name),
                        "there are %" PRIu32 " values for %" PRIu32
                        " note%s; give one value, or one for each note",
                        count, notes, notes == 1 ? "" : "s");
    }
    return true;
}

static bool read_note_channel(const struct step_builder *builder, const struct field_set *tone,
                              size_t index, struct note *note)
{
    note->channel = builder->channel;
    return read_channel_at(builder->task, builder->score, tone, index, &note->channel);
}

static bool read_pitches(const struct step_builder *builder, const struct field_set *tone,
                         const struct step *step, struct note *notes)
{
    const struct value *frequency = &tone->of[F_FREQUENCY];
    const struct value *amplitude = &tone->of[F_AMPLITUDE];
    double share = (amplitude->given ? amplitude->number : builder->amplitude) / frequency->count;
    const struct path *field = MEMBER(tone->path, "frequency");
    for (size_t i = 0; i < frequency->count; i++) {
        const struct path *path = frequency->count > 1 ? ITEM(field, i) : field;
        notes[i] = (struct note){
            .hertz = value_at(frequency, i),
            .amplitude = amplitude->count > 1 ? value_at(amplitude, i) : share,
            .degrees = value_at(&tone->of[F_PHASE], i),
        };
        if (notes[i].hertz == 0 && step->shape == SHAPE_STEADY && tone->group.scope == SCOPE_TONE)
            return fail(builder->task, path, "0 is out of range; it must be above 0 Hz");
        if (!check_pitch(builder, step, notes[i].hertz, path) ||
            !read_note_channel(builder, tone, i, &notes[i]))
            return false;
    }
    return true;
}

/* Noise is a note on each of its channels, and each has the whole amplitude. */
static bool read_noises(const struct step_builder *builder, const struct field_set *tone,
                        uint32_t count, struct note *notes)
{
    const struct value *amplitude = &tone->of[F_AMPLITUDE];
    uint32_t taken = 0;
    for (uint32_t i = 0; i < count; i++) {
        notes[i] = (struct note){.amplitude = amplitude->given ? value_at(amplitude, i)
                                                               : builder->noise_amplitude};
        if (!read_note_channel(builder, tone, i, &notes[i]))
            return false;
        if (notes[i].channel == ALL_CHANNELS && builder->score->channels > 1)
            notes[i].channel = (uint8_t)(i + 1);
        if (taken & 1U << notes[i].channel)
            return fail(builder->task, MEMBER(tone->path, "channel"),
                        "name each channel of noise once");
        taken |= 1U << notes[i].channel;
    }
    return true;
}

static void warn_of_peaks(const struct step_builder *builder, const struct step *step,
                          double amplitude)
{
    isine_noise loudest = {
        .sample_rate = builder->score->sample_rate,
        .amplitude_q30 = ISINE_ONE,
        .is_pink = step->timbre.waveform == WAVE_PINK,
    };
    double safe = ISINE_ONE / (double)isine_noise_peak_q30(&loudest);
    if (amplitude > safe)
        notify(builder->task,
               "amplitude: the peaks of %s noise may clip at %.4g; up to %.2f they cannot",
               waveform_words[step->timbre.waveform], amplitude, floor(safe * 100) / 100);
}

static uint32_t count_notes(const struct step_builder *builder, const struct field_set *tone,
                            const struct step *step)
{
    if (!is_noise(step->timbre.waveform))
        return tone->of[F_FREQUENCY].count;
    if (tone->of[F_CHANNEL].given)
        return tone->of[F_CHANNEL].count;
    return builder->channel == ALL_CHANNELS ? builder->score->channels : 1;
}

static bool check_levels(struct task *task, const struct field_set *tone, const struct note *notes,
                         uint32_t count)
{
    double sums[MAX_CHANNELS + 1] = {0};
    for (uint32_t i = 0; i < count; i++)
        sums[notes[i].channel] += notes[i].amplitude;
    for (size_t channel = 0; channel < COUNT_OF(sums); channel++)
        if (sums[channel] > 1 + SUM_TOLERANCE)
            return fail(task, MEMBER(tone->path, "amplitude"),
                        "the notes of one channel add up to %.10g, which would clip; the most is 1",
                        sums[channel]);
    return true;
}

bool add_notes(struct step_builder *builder, const struct field_set *tone, const struct step *step)
{
    struct task *task = builder->task;
    struct note notes[MAX_CHORD] = {{0}};
    bool has_pitch = !is_noise(step->timbre.waveform);
    uint32_t count = count_notes(builder, tone, step);
    if (!check_counts(task, tone, count))
        return false;
    if (has_pitch ? !read_pitches(builder, tone, step, notes)
                  : !read_noises(builder, tone, count, notes))
        return false;
    for (uint32_t i = 0; i < count; i++) {
        if (!has_pitch)
            warn_of_peaks(builder, step, notes[i].amplitude);
        if (!steps_add_note(task, &builder->steps, notes[i]))
            return false;
    }
    return check_levels(task, tone, notes, count);
}
