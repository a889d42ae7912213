#include "api/stream.h"

#include <string.h>

#include "api/render/gain.h"

static bool set_gain(struct task *task, struct stream *stream)
{
    const struct audio *audio = stream->audio;
    stream->gain = audio->gain;
    if (audio->is_gain_auto && !gain_find(&stream->player, &stream->gain))
        return false;
    player_set_gain(&stream->player,
                    stream->gain * encoding_facts[audio->output.encoding].full_scale);
    if (stream->player.boost > ISINE_MAX_BOOST)
        return fail(
            task, FIELD("gain"),
            "%.7g would put the partials more than 114 dB past full scale; use a lower gain",
            stream->gain);
    return true;
}

bool stream_open(struct task *task, const struct audio *audio, struct stream *stream)
{
    const struct output *output = &audio->output;
    stream->audio = audio;
    if (!player_open(task, &audio->score, &stream->player) || !set_gain(task, stream) ||
        !encoder_open(&stream->encoder, output, &stream->player))
        return false;
    if (output->format == FORMAT_WAV &&
        !wav_header_make(task, output, audio->score.frames, &stream->header))
        return false;

    stream->length = format_facts[output->format].is_compressed
                         ? LENGTH_UNKNOWN
                         : stream->header.size + audio->score.frames * frame_bytes(output) +
                               stream->header.is_padded;
    return true;
}

void stream_seek(struct stream *stream, uint64_t offset)
{
    uint32_t frame = frame_bytes(&stream->audio->output);
    uint64_t into_samples = offset > stream->header.size ? offset - stream->header.size : 0;
    player_seek(&stream->player, into_samples / frame);
    stream->position = offset;
    stream->encoder.sink.queue.size = 0;
    stream->taken = (size_t)(into_samples % frame);
}

static size_t copy_some(char *buffer, size_t room, const char *data, size_t size)
{
    size = (size_t)smaller(size, room);
    memcpy(buffer, data, size);
    return size;
}

static size_t take_queued(struct stream *stream, char *buffer, size_t room)
{
    struct bytes *queue = &stream->encoder.sink.queue;
    size_t size = copy_some(buffer, room, queue->data + stream->taken, queue->size - stream->taken);
    stream->taken += size;
    if (stream->taken == queue->size)
        stream->taken = queue->size = 0;
    return size;
}

/* How many frames can be rendered straight into the buffer, with no encoder and no copy. */
static size_t direct_frames(const struct stream *stream, const char *buffer, size_t room)
{
    const struct audio *audio = stream->audio;
    if (!encoder_is_transparent(&audio->output) || stream->taken > 0 ||
        (uintptr_t)buffer % _Alignof(int16_t) != 0)
        return 0;
    uint64_t left = audio->score.frames - stream->player.position;
    return (size_t)smaller(left, room / frame_bytes(&audio->output));
}

/* Takes one step. It may add nothing to the buffer, when it only feeds the encoder. */
static bool read_some(struct stream *stream, char *buffer, size_t room, size_t *size)
{
    const struct audio *audio = stream->audio;
    const struct wav_header *header = &stream->header;
    if (stream->position < header->size) {
        size_t at = (size_t)stream->position;
        *size = copy_some(buffer, room, header->bytes + at, header->size - at);
    } else if (stream->encoder.sink.queue.size > 0) {
        *size = take_queued(stream, buffer, room);
    } else if (stream->player.position == audio->score.frames) {
        *size = copy_some(buffer, room, "", 1); /* the pad byte */
    } else {
        size_t frames = direct_frames(stream, buffer, room);
        *size = frames * frame_bytes(&audio->output);
        return frames > 0 ? pcm_render_s16(&stream->player, &audio->output, (void *)buffer, frames)
                          : encoder_advance(&stream->encoder);
    }
    return true;
}

static bool is_over(const struct stream *stream)
{
    if (stream->length != LENGTH_UNKNOWN)
        return stream->position == stream->length;
    return !stream->encoder.file && stream->encoder.sink.queue.size == 0;
}

bool stream_read(struct stream *stream, char *buffer, size_t *size)
{
    size_t room = *size;
    for (*size = 0; *size < room && !is_over(stream);) {
        size_t more = 0;
        if (!read_some(stream, buffer + *size, room - *size, &more))
            return false;
        *size += more;
        stream->position += more;
    }
    return true;
}

void stream_close(struct stream *stream)
{
    encoder_close(&stream->encoder);
}
