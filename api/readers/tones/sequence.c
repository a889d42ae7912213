/* A sequence: steps, DTMF, a tone list or a tune, repeated. */
#include "api/readers/tones/sequence.h"

#include <stdio.h>

#include "api/base/counts.h"
#include "api/readers/readers.h"
#include "api/readers/tones/step_builder.h"

static bool add_steps(struct step_builder *builder, const struct field_set *values)
{
    const struct path *path = FIELD("steps");
    const cJSON *item = values->of[F_STEPS].array->child;
    if (!item)
        return fail(builder->task, path, "the array is empty; give at least one step");
    for (size_t index = 0; item; item = item->next, index++) {
        struct field_set tone;
        const struct path *step_path = ITEM(path, index);
        if (!field_set_read(builder->task, &tone, request_group(SCOPE_STEP), item, step_path) ||
            !add_tone(builder, &tone))
            return false;
    }
    return true;
}

#define SOURCES "steps, dtmf, indication, rtttl and tgml"

static const struct source {
    enum field_id id;
    const char *name;
    bool (*add)(struct step_builder *builder, const struct field_set *values);
} sources[] = {
    {F_STEPS, "steps", add_steps},
    {F_DTMF, "dtmf", add_dtmf},
    {F_INDICATION, "indication", add_indication},
    {F_RTTTL, "rtttl", add_rtttl},
    {F_TGML, "tgml", add_tgml},
};

static bool choose_source(struct task *task, const struct field_set *values,
                          const struct source **chosen)
{
    for (const struct source *source = sources; source < sources + COUNT_OF(sources); source++) {
        if (!values->of[source->id].given)
            continue;
        if (*chosen)
            return fail(task, FIELD(source->name), "give only one of " SOURCES "; there is %s too",
                        (*chosen)->name);
        *chosen = source;
    }
    return *chosen || fail(task, NULL, "a sequence needs one of " SOURCES);
}

static bool check_belonging(struct task *task, const struct field_set *values)
{
    if (!values->of[F_DTMF].given && (values->of[F_ON].is_chosen || values->of[F_OFF].is_chosen))
        return fail(task, FIELD(values->of[F_ON].is_chosen ? "on" : "off"),
                    "this field goes only with dtmf");
    if (!values->of[F_INDICATION].given && !values->of[F_TGML].given &&
        values->of[F_DURATION].given)
        return fail(
            task, FIELD("duration"),
            "this field goes only with indication and tgml; give each step a duration, or set on "
            "and off for dtmf");
    return true;
}

/* Only steps can be noise, since the other sources are made of pitches. */
static bool check_noise(const struct step_builder *builder, const struct source *source)
{
    if (source->id == F_STEPS || !is_noise(builder->waveform))
        return true;
    return fail(builder->task, FIELD("waveform"), "%s noise has no pitch, so it cannot play %s",
                waveform_words[builder->waveform], source->name);
}

static bool has_noise(const struct steps *steps)
{
    for (size_t i = 0; i < steps->count; i++)
        if (is_noise(steps->items[i].timbre.waveform))
            return true;
    return false;
}

/* With `repeat`, a source leaves the loop free or has it span all of its steps. */
static bool repeat_all(struct task *task, struct steps *steps, double repeat)
{
    double passes = repeat * (double)larger(steps->passes, 1);
    if (passes > MAX_REPEAT)
        return fail(task, FIELD("repeat"), "with its own loops it would play more than %.0f times",
                    MAX_REPEAT);
    steps->loop_begin = 0;
    steps->loop_end = steps->count;
    steps->passes = (uint64_t)passes;
    return true;
}

bool read_sequence(struct task *task, struct reading *reading)
{
    const struct field_set *values = reading->values;
    struct step_builder builder = builder_begin(task, reading->score, values);
    builder.steps.edge_fade = values->of[F_FADE].number;
    const struct source *source = NULL;
    if (!choose_source(task, values, &source) || !check_belonging(task, values) ||
        !check_noise(&builder, source))
        return false;
    if (!read_channel(task, reading->score, values, &builder.channel) ||
        !source->add(&builder, values))
        return false;
    if (values->of[F_SEED].is_chosen && !has_noise(&builder.steps))
        return refuse_seed(task, NULL);

    struct steps *steps = &builder.steps;
    double repeat = values->of[F_REPEAT].number;
    if (repeat > 1 && !repeat_all(task, steps, repeat))
        return false;
    if (source->id != F_STEPS)
        snprintf(reading->name, NAME_SIZE, "%s", source->name);
    return steps_to_score(task, steps, FIELD(repeat > 1 ? "repeat" : source->name), reading->score);
}
