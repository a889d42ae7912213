/* isine tone, sequence, partials and voice. */
#include <stdio.h>
#include <string.h>

#include "api/base/utf8.h"
#include "api/render/gain.h"
#include "api/stream.h"
#include "server/cli/commands.h"
#include "server/cli/files.h"
#include "server/cli/progress.h"

/* Large enough that system calls cost little beside a tone, and still within a core's own cache. */
enum { BUFFER_BYTES = 1 << 19 };

/* Extensions that promise something other than WAV. Those with no format are not written. */
static const struct {
    const char *extension;
    const char *format;
} extensions[] = {
    {"wav", "wav"}, {"raw", "raw"}, {"pcm", "raw"}, {"flac", "flac"}, {"opus", "opus"},
    {"mp3", "mp3"}, {"ogg", NULL},  {"oga", NULL},  {"aif", NULL},    {"aiff", NULL},
    {"au", NULL},   {"m4a", NULL},  {"aac", NULL},  {"caf", NULL},    {"gsm", NULL},
    {"ulaw", NULL}, {"alaw", NULL}, {"ul", NULL},   {"al", NULL},     {"sln", NULL},
};

static bool choose_format(struct task *task, const struct arguments *arguments)
{
    const char *dot = arguments->output ? strrchr(arguments->output, '.') : NULL;
    if (!dot || cJSON_GetObjectItem(arguments->fields, "format"))
        return true;
    for (size_t i = 0; i < COUNT_OF(extensions); i++) {
        if (!is_word(dot + 1, extensions[i].extension))
            continue;
        if (extensions[i].format)
            return json_add_text(task, arguments->fields, "format", extensions[i].format);
        return fail(task, FIELD("format"),
                    "%s names no format of ours; use .wav, .raw, .flac, .opus or .mp3, or give "
                    "--format (raw, with --encoding, for telephony files)",
                    dot);
    }
    return true;
}

static bool copy_stream(struct task *task, struct stream *stream,
                        const struct destination *destination)
{
    /* A codec is slow enough not to need it, and its listener should not have to wait for it. */
    size_t room = stream->length == LENGTH_UNKNOWN ? BUFSIZ : BUFFER_BYTES;
    char *buffer = task_alloc_aligned(task, room, 1);
    if (!buffer)
        return false;
    for (size_t size = room; size == room;)
        if (!stream_read(stream, buffer, &size) ||
            !destination_write(task, destination, buffer, size) ||
            !task_progress(task, player_progress(&stream->player)))
            return false;
    return true;
}

static bool write_audio(struct task *task, const struct audio *audio,
                        const struct destination *destination)
{
    struct stream stream = {0};
    struct progress progress;
    progress_begin(task, &progress, "finding the gain");
    bool succeeded = stream_open(task, audio, &stream);
    progress.activity = "rendering";
    succeeded = succeeded && copy_stream(task, &stream, destination);
    stream_close(&stream);
    progress_end(task, &progress);

    if (succeeded)
        print_notices(task);
    if (succeeded && audio->is_gain_auto && stream.gain != 1)
        fprintf(stderr, "isine: gain %.*g, so as not to clip\n", GAIN_DIGITS, stream.gain);
    return succeeded;
}

bool run_audio(struct task *task, const struct command *command, const struct arguments *arguments)
{
    struct bytes body = {0};
    struct audio audio;
    struct destination destination;
    return choose_format(task, arguments) &&
           (!arguments->input || read_input(task, arguments->input, &body)) &&
           audio_read(task, kind_find(command->name), body, arguments->fields, &audio) &&
           destination_open(task, arguments->output, true, &destination) &&
           destination_close(task, &destination, write_audio(task, &audio, &destination));
}
