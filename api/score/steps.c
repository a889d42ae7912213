/* The nth note of every step goes to the nth track. A loop is written out as a first pass, a
 * looping middle and a last pass, so that every sound has the same neighbours each time it plays,
 * and its fades and phase can be settled here. */
#include "api/score/steps.h"

#include "api/score/phase.h"

bool steps_add(struct task *task, struct steps *steps, struct step step)
{
    struct step *items = task_grow(task, SCRATCH, steps->items, steps->count + 1, sizeof *items);
    if (!items)
        return false;
    steps->items = items;
    items[steps->count++] = step;
    return true;
}

bool steps_add_note(struct task *task, struct steps *steps, struct note note)
{
    struct step *step = &steps->items[steps->count - 1];
    if (note.amplitude == 0 || (note.hertz == 0 && step->shape == SHAPE_STEADY))
        return true;
    struct note *notes =
        task_grow(task, SCRATCH, steps->notes, steps->note_count + 1, sizeof *notes);
    if (!notes)
        return false;
    steps->notes = notes;
    if (step->note_count++ == 0)
        step->first_note = steps->note_count;
    notes[steps->note_count++] = note;
    return true;
}

double steps_seconds(const struct steps *steps, size_t begin, size_t end)
{
    double seconds = 0;
    for (size_t i = begin; i < end; i++)
        seconds += steps->items[i].seconds;
    return seconds;
}

/* Writes one track. */
struct writer {
    struct task *task;
    const struct steps *steps;
    struct score *score;
    size_t note;
    struct instant now;
    const struct step *previous;
};

static struct instant length_of(const struct step *step, const struct score *score)
{
    return instant_of(step->seconds * score->sample_rate);
}

/* Whether a note carries on from one step into the other, rather than meeting silence. */
static bool joins(const struct step *step, const struct step *other, size_t note)
{
    return other && note < other->note_count && other->channel == step->channel &&
           other->is_modulated == step->is_modulated;
}

/* A neighbour that has a fade of its own is silent at the join. */
static bool meets_silence(const struct step *step, const struct step *other, size_t note)
{
    return !joins(step, other, note) || other->fade > 0;
}

/* An edge fade is shortened to fit a step that is too brief for it. */
static void set_fades(const struct writer *writer, const struct step *step, const struct step *next,
                      struct sound *sound)
{
    bool fades_in = step->has_fade || meets_silence(step, writer->previous, writer->note);
    bool fades_out = step->has_fade || meets_silence(step, next, writer->note);
    double seconds = step->has_fade ? step->fade : writer->steps->edge_fade;
    double room = fades_in && fades_out ? step->seconds / 2 : step->seconds;
    uint32_t samples = (uint32_t)round(fmin(seconds, room) * writer->score->sample_rate);
    sound->fade_in = fades_in ? samples : 0;
    sound->fade_out = fades_out ? samples : 0;
}

static bool write_step(struct writer *writer, const struct step *step, const struct step *next)
{
    struct instant start = writer->now;
    writer->now = instant_after(start, length_of(step, writer->score), 1);
    if (writer->note >= step->note_count)
        return true;

    const struct note *note = &writer->steps->notes[step->first_note + writer->note];
    struct sound sound = {
        .start = start,
        .end = writer->now,
        .hertz = {note->hertz, step->shape == SHAPE_STEADY ? note->hertz : step->end_hertz},
        .amplitude = {note->amplitude, note->amplitude},
        .phase = phase_of(step->degrees / 360),
        .shape = (uint8_t)step->shape,
        .channel = step->channel,
        .runs_on = !step->has_degrees && joins(step, writer->previous, writer->note),
    };
    set_fades(writer, step, next, &sound);
    return score_add_sound(writer->task, writer->score, &sound);
}

/* `after` is the step that follows the last of these, or NULL. */
static bool write_steps(struct writer *writer, size_t begin, size_t end, const struct step *after)
{
    const struct step *items = writer->steps->items;
    for (size_t i = begin; i < end; i++) {
        if (!write_step(writer, &items[i], i + 1 < end ? &items[i + 1] : after))
            return false;
        writer->previous = &items[i];
    }
    return true;
}

static bool write_track(struct writer *writer)
{
    const struct steps *steps = writer->steps;
    if (steps->passes <= 1)
        return write_steps(writer, 0, steps->count, NULL);

    const struct step *again = &steps->items[steps->loop_begin];
    if (!write_steps(writer, 0, steps->loop_end, again))
        return false;
    if (steps->passes > 2) {
        score_begin_loop(writer->score);
        if (!write_steps(writer, steps->loop_begin, steps->loop_end, again))
            return false;
        score_end_loop(writer->score);
    }
    return write_steps(writer, steps->loop_begin, steps->count, NULL);
}

bool steps_to_score(struct task *task, const struct steps *steps, const struct path *path,
                    struct score *score)
{
    double extra_passes = steps->passes > 1 ? (double)steps->passes - 1 : 0;
    double seconds = steps_seconds(steps, 0, steps->count) +
                     extra_passes * steps_seconds(steps, steps->loop_begin, steps->loop_end);
    if (!score_check_length(task, score, seconds, path))
        return false;

    score->passes = steps->passes > 2 ? steps->passes - 2 : 1;
    for (size_t i = steps->loop_begin; i < steps->loop_end; i++)
        score->period = instant_after(score->period, length_of(&steps->items[i], score), 1);

    size_t tracks = 1;
    for (size_t i = 0; i < steps->count; i++)
        if (steps->items[i].note_count > tracks)
            tracks = steps->items[i].note_count;
    for (size_t note = 0; note < tracks; note++) {
        struct writer writer = {task, steps, score, note, {0}, NULL};
        if (!score_add_track(task, score) || !write_track(&writer))
            return false;
        score->frames = instant_round(instant_after(writer.now, score->period, score->passes - 1));
    }
    return true;
}
