/* A phrase, as one sound for the core's talker. */
#include "api/readers/readers.h"
#include "core/internal/phrase_format.h"

/* The talker says only whether it takes a phrase, and this says why not. */
static bool refuse(struct task *task, struct bytes file)
{
    if (file.size <= PHRASE_VERSION_AT ||
        memcmp(file.data, PHRASE_SIGNATURE, strlen(PHRASE_SIGNATURE)) != 0)
        return fail(task, NULL,
                    "the input is not a phrase; give what isine pack writes with --format phrase");
    uint8_t version = (uint8_t)file.data[PHRASE_VERSION_AT];
    if (version > PHRASE_VERSION)
        return fail(task, NULL, "the phrase is of version %u, and this release plays up to %d",
                    version, PHRASE_VERSION);
    return fail(task, NULL, "the phrase is cut short or damaged");
}

bool open_phrase(struct task *task, struct bytes body, struct field_set *values,
                 struct reading *reading)
{
    isine_talker talker;
    if (!body.data)
        return fail(task, NULL, "give a phrase to unpack, or - for standard input");
    if (!isine_talker_start(&talker, (const uint8_t *)body.data, body.size))
        return refuse(task, body);
    values->of[F_SAMPLE_RATE] = (struct value){.given = true, .number = isine_talker_rate(&talker)};
    values->of[F_CHANNELS].number = 1;
    reading->file.bytes = body;
    return true;
}

bool read_phrase(struct task *task, struct reading *reading)
{
    struct score *score = reading->score;
    struct bytes file = reading->file.bytes;
    score->frames = phrase_word_at((const uint8_t *)file.data + PHRASE_COUNT_AT);
    if (score->frames == 0)
        return fail(task, NULL, "the phrase holds no samples");
    struct sound sound = {.end.whole = score->frames, .amplitude = {1, 1}, .shape = SHAPE_PHRASE};
    return bytes_append(task, KEPT, &score->phrase, file.data, file.size) &&
           score_add_track(task, score) && score_add_sound(task, score, &sound);
}
