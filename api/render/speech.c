/* Voice sounds, on the core's voice.
 *
 * The core wants a frame every few milliseconds, so a sound is cut into hops. The state at each
 * edge of a hop, its phase and noise included, depends on nothing but its position. Rendering can
 * therefore start at any hop. */
#include "api/render/stretch.h"
#include "api/score/phase.h"
#include "api/score/sound.h"

/* A formant this wide has no effect. */
#define FLAT_HERTZ 1e6

#define NOWHERE UINT64_MAX

bool speaker_open(struct task *task, const struct score *score, struct speaker *speaker)
{
    uint32_t capacity = ISINE_VOICE_PARTIALS(score->voice_harmonics);
    isine_partial *partials = task_alloc(task, KEPT, capacity, sizeof *partials);
    if (partials)
        isine_voice_init(&speaker->voice, task->kernel, score->sample_rate, partials, capacity);
    speaker_forget(speaker);
    return partials != NULL;
}

void speaker_forget(struct speaker *speaker)
{
    speaker->position = NOWHERE;
}

/* Exact at both ends, so that two sounds agree on the frame between them. */
static double blend(double from, double to, double fraction)
{
    return from * (1 - fraction) + to * fraction;
}

static uint32_t millihertz_of(double hertz)
{
    return (uint32_t)rint(hertz * 1000);
}

static int32_t q30_of(double fraction)
{
    return (int32_t)rint(fraction * ISINE_ONE);
}

/* A formant that only one end has is widened until it vanishes. If the other end has none at all,
 * the amplitude fades instead and the shape stays. */
static isine_formant blend_formant(const struct voice_frame frames[2], uint32_t i, double fraction)
{
    if (i < frames[0].formant_count && i < frames[1].formant_count) {
        const struct formant *from = &frames[0].formants[i];
        const struct formant *to = &frames[1].formants[i];
        return (isine_formant){millihertz_of(blend(from->hertz, to->hertz, fraction)),
                               millihertz_of(blend(from->bandwidth, to->bandwidth, fraction))};
    }
    bool is_later = i < frames[1].formant_count;
    const struct formant *only = &frames[is_later].formants[i];
    double weight = is_later ? fraction : 1 - fraction;
    double bandwidth =
        frames[!is_later].formant_count > 0 ? only->bandwidth / weight : only->bandwidth;
    return (isine_formant){millihertz_of(only->hertz), millihertz_of(fmin(bandwidth, FLAT_HERTZ))};
}

static double harmonic_of(const struct voice_frame *frame, uint32_t i)
{
    return i < frame->harmonic_count ? frame->harmonics[i] : 0;
}

static uint64_t phase_at(const struct stretch *stretch, uint64_t offset)
{
    uint64_t length = sound_length(stretch);
    if (offset == length)
        return cursor_end_phase(stretch->score, stretch->cursor);
    struct course course =
        sound_course(stretch_sound(stretch), stretch->score->sample_rate, length);
    return stretch->cursor->phase + phase_of(course_turns(&course, (double)offset));
}

/* Sends the voice, over `samples`, to its state at `offset` into the sound. */
static void aim(const struct stretch *stretch, isine_voice *voice, uint64_t offset,
                uint32_t samples)
{
    const struct voice_frame *ends = &stretch->score->voice_frames[stretch->cursor->index];
    const struct voice_frame frames[2] = {ends[offset == sound_length(stretch)], ends[offset > 0]};
    const double *hertz = stretch_sound(stretch)->hertz;
    double fraction = (double)offset / (double)sound_length(stretch);

    isine_formant formants[MAX_FORMANTS];
    int32_t harmonics_q30[MAX_HARMONICS];
    isine_speech speech = {
        .f0_millihertz = millihertz_of(blend(hertz[0], hertz[1], fraction)),
        .voicing_q30 = q30_of(blend(frames[0].voicing, frames[1].voicing, fraction)),
        .formants = formants,
        .formant_count = (uint32_t)larger(frames[0].formant_count, frames[1].formant_count),
        .amplitude_q30 =
            q30_of(stretch->scale * blend(frames[0].amplitude, frames[1].amplitude, fraction)),
        .harmonics_q30 = harmonics_q30,
        .harmonic_count = (uint32_t)larger(frames[0].harmonic_count, frames[1].harmonic_count),
        .phase = (uint32_t)(phase_at(stretch, offset) >> 32),
        .has_phase = true,
    };
    for (uint32_t i = 0; i < speech.formant_count; i++)
        formants[i] = blend_formant(frames, i, fraction);
    for (uint32_t i = 0; i < speech.harmonic_count; i++)
        harmonics_q30[i] = q30_of(stretch->scale * blend(harmonic_of(&frames[0], i),
                                                         harmonic_of(&frames[1], i), fraction));

    isine_voice_seed(voice, (uint32_t)(stretch->cursor->start + offset));
    isine_voice_frame(voice, &speech, samples);
}

static void discard(isine_bank *bank, uint64_t count)
{
    int32_t unheard_q30[BLOCK_FRAMES];
    for (; count > BLOCK_FRAMES; count -= BLOCK_FRAMES)
        isine_bank_render(bank, unheard_q30, BLOCK_FRAMES);
    isine_bank_render(bank, unheard_q30, (size_t)count);
}

/* Leaves the voice at `offset`, within a hop. The last hop takes up what is left over. */
static void start_hop(const struct stretch *stretch, struct speaker *speaker, uint64_t offset)
{
    uint64_t length = sound_length(stretch);
    uint32_t hop = stretch->score->sample_rate / VOICE_HOPS_PER_SECOND;
    uint64_t last_start = length < hop ? 0 : length - length % hop - hop;
    uint64_t start = offset < last_start ? offset - offset % hop : last_start;
    uint64_t end = start < last_start ? start + hop : length;

    if (speaker->position != stretch->cursor->start + offset)
        aim(stretch, &speaker->voice, start, 0);
    aim(stretch, &speaker->voice, end, (uint32_t)(end - start));
    discard(&speaker->voice.bank, offset - start);
}

void speaker_render(const struct stretch *stretch, struct speaker *speaker, int32_t *samples_q30)
{
    isine_bank *bank = &speaker->voice.bank;
    for (uint32_t done = 0, count = 0; done < stretch->count; done += count) {
        uint64_t offset = stretch->offset + done;
        if (speaker->position != stretch->cursor->start + offset || isine_bank_remaining(bank) == 0)
            start_hop(stretch, speaker, offset);
        count = at_most(stretch->count - done, isine_bank_remaining(bank));
        isine_bank_render(bank, samples_q30 + done, count);
        speaker->position = stretch->cursor->start + offset + count;
    }
}
