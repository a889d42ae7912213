#include "api/render/player.h"

#include <math.h>
#include <string.h>

/* Partial-samples between two questions whether the task is still wanted: about a millisecond. */
enum { WORK_BETWEEN_CHECKS = 1 << 22 };

/* Sounds for all channels go here. If there are several mixes it is an extra one, added to each. */
static uint32_t shared_mix(const struct player *player)
{
    return player->mix_count > 1 ? player->mix_count : 0;
}

static bool open_oscillators(struct player *player)
{
    const struct score *score = player->score;
    if (!score->has_steady)
        return true;
    player->oscillators =
        task_alloc_aligned(player->task, score->track_count, sizeof *player->oscillators);
    for (size_t i = 0; player->oscillators && i < score->track_count; i++)
        player->oscillators[i].hertz = 0;
    return player->oscillators != NULL;
}

bool player_open(struct task *task, const struct score *score, struct player *player)
{
    *player = (struct player){task, score, .mix_count = score->is_routed ? score->channels : 1};
    player_set_gain(player, 1);
    player->mixes_q50 = task_alloc_aligned(task, shared_mix(player) + 1, sizeof *player->mixes_q50);
    player->cursors = task_alloc(task, KEPT, score->track_count, sizeof *player->cursors);
    return player->mixes_q50 && player->cursors && open_oscillators(player) &&
           (!score->voice_frames || speaker_open(task, score, &player->speaker));
}

void player_set_gain(struct player *player, double gain)
{
    const struct score *score = player->score;
    double highest = fmax(score->loudest, score->ceiling / ISINE_MIX_HEADROOM);
    player->scale = gain;
    for (player->boost = 0; player->scale * highest > 1; player->boost++)
        player->scale /= 2;
    speaker_forget(&player->speaker);
}

void player_seek(struct player *player, uint64_t sample)
{
    player->position = sample;
    player->cursor_count = 0;
    player->next_track = 0;
}

/* The cursors catch up in the next mix. */
void player_skip_to(struct player *player, uint64_t sample)
{
    player->position = sample;
}

/* Gives a cursor to each track that begins before `sample` and is not already over. */
static void admit_tracks(struct player *player, uint64_t sample)
{
    const struct score *score = player->score;
    for (; player->next_track < score->track_count; player->next_track++) {
        const struct track *track = &score->tracks[player->next_track];
        if (track->first_sample >= sample)
            return;
        struct cursor cursor = cursor_at(score, track, player->position);
        if (!cursor_is_done(&cursor))
            player->cursors[player->cursor_count++] = cursor;
    }
}

static struct stretch stretch_of(const struct player *player, const struct cursor *cursor,
                                 uint64_t from, uint64_t to)
{
    return (struct stretch){player->score,        cursor,
                            player->task->kernel, player->scale,
                            from - cursor->start, (uint32_t)(to - from)};
}

static isine_osc *oscillator_for(struct player *player, const struct stretch *stretch)
{
    size_t track = (size_t)(stretch->cursor->track - player->score->tracks);
    return steady_prepare(stretch, &player->oscillators[track]);
}

static void render_stretch(struct player *player, const struct stretch *stretch,
                           int32_t *samples_q30)
{
    uint8_t shape = stretch_sound(stretch)->shape;
    if (shape == SHAPE_STEADY) {
        isine_osc_render(oscillator_for(player, stretch), samples_q30, stretch->count);
    } else if (shape == SHAPE_VOICE) {
        speaker_render(stretch, &player->speaker, samples_q30);
    } else {
        _Alignas(64) int64_t alone_q50[BLOCK_FRAMES] = {0};
        sweep_mix(stretch, alone_q50);
        isine_mix_finish(stretch->kernel, alone_q50, 0, samples_q30, stretch->count);
    }
}

/* The first and the last sample of a sound are the silent ones. */
static void fade_stretch(const struct stretch *stretch, int32_t *samples_q30)
{
    const struct sound *sound = stretch_sound(stretch);
    if (stretch->offset < sound->fade_in)
        isine_fade_in(samples_q30,
                      (size_t)smaller(stretch->count, sound->fade_in - stretch->offset),
                      (uint32_t)stretch->offset, sound->fade_in);

    uint64_t left = sound_length(stretch) - stretch->offset;
    uint64_t unfaded = left > sound->fade_out ? left - sound->fade_out : 0;
    if (unfaded < stretch->count)
        isine_fade_out(samples_q30 + unfaded, (size_t)(stretch->count - unfaded),
                       (uint32_t)(left - unfaded - 1), sound->fade_out);
}

/* `at` is where the stretch starts in the block. */
static void mix_stretch(struct player *player, const struct stretch *stretch, size_t at)
{
    const struct sound *sound = stretch_sound(stretch);
    uint32_t mix = sound->channel == ALL_CHANNELS ? shared_mix(player) : sound->channel - 1U;
    if (sound->shape == SHAPE_LINEAR && !sound->fade_in && !sound->fade_out) {
        sweep_mix(stretch, player->mixes_q50[mix] + at);
        return;
    }
    _Alignas(64) int32_t samples_q30[BLOCK_FRAMES];
    render_stretch(player, stretch, samples_q30);
    fade_stretch(stretch, samples_q30);
    isine_mix_add(stretch->kernel, player->mixes_q50[mix] + at, samples_q30, stretch->count);
}

static void mix_track(struct player *player, struct cursor *cursor, uint64_t block_end)
{
    while (!cursor_is_done(cursor) && cursor->start < block_end) {
        uint64_t from = larger(cursor->start, player->position);
        uint64_t to = smaller(cursor->end, block_end);
        if (from < to) {
            struct stretch stretch = stretch_of(player, cursor, from, to);
            mix_stretch(player, &stretch, (size_t)(from - player->position));
        }
        if (cursor->end > block_end)
            return;
        cursor_next(player->score, cursor);
    }
}

double player_progress(const struct player *player)
{
    return (double)player->position / (double)player->score->frames;
}

static bool is_still_wanted(struct player *player, uint32_t count)
{
    player->unchecked_work += count * (player->cursor_count + player->score->voice_harmonics + 1);
    if (player->unchecked_work < WORK_BETWEEN_CHECKS)
        return true;
    player->unchecked_work = 0;
    return task_progress(player->task, player_progress(player));
}

bool player_mix(struct player *player, uint32_t count)
{
    uint64_t block_end = player->position + count;
    admit_tracks(player, block_end);
    for (uint32_t mix = 0; mix <= shared_mix(player); mix++)
        memset(player->mixes_q50[mix], 0, count * sizeof(int64_t));

    /* The sums are exact, so the order of the cursors does not matter. */
    for (size_t i = 0; i < player->cursor_count;) {
        struct cursor *cursor = &player->cursors[i];
        mix_track(player, cursor, block_end);
        if (cursor_is_done(cursor))
            *cursor = player->cursors[--player->cursor_count];
        else
            i++;
    }
    for (uint32_t mix = 0; mix < shared_mix(player); mix++)
        for (uint32_t i = 0; i < count; i++)
            player->mixes_q50[mix][i] += player->mixes_q50[shared_mix(player)][i];
    player->position = block_end;
    return is_still_wanted(player, count);
}

isine_osc *player_solo(struct player *player, uint32_t *count)
{
    uint64_t from = player->position;
    admit_tracks(player, from + 1);
    if (player->score->track_count != 1 || player->cursor_count != 1 || player->mix_count != 1 ||
        player->boost != 0)
        return NULL;

    const struct cursor *cursor = &player->cursors[0];
    const struct sound *sound = &player->score->sounds[cursor->index];
    if (sound->shape != SHAPE_STEADY || from < cursor->start + sound->fade_in ||
        from + sound->fade_out >= cursor->end)
        return NULL;

    player->position = smaller(from + *count, cursor->end - sound->fade_out);
    struct stretch stretch = stretch_of(player, cursor, from, player->position);
    *count = stretch.count;
    return oscillator_for(player, &stretch);
}
