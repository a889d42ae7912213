/* /tone, /sequence, /partials and /voice. */
#include <inttypes.h>
#include <string.h>

#include "api/digest.h"
#include "api/render/gain.h"
#include "server/http/download.h"
#include "server/http/reply.h"
#include "server/routes/conditions.h"

/* Up to these, each step takes about a millisecond at most, and is not worth a job. */
enum { LIGHT_REQUEST_BYTES = 4096, LIGHT_WORK = 1 << 20 };

/* A codec's bytes can change with its library, which the digest does not cover: hence weak. */
static const char *add_cache_headers(struct exchange *exchange)
{
    const struct audio *audio = &exchange->download.audio;
    const struct format_facts *format = &format_facts[audio->output.format];
    reply_header(exchange, MHD_HTTP_HEADER_CACHE_CONTROL,
                 format->repeats ? "public, max-age=86400" : "no-store");
    if (!format->repeats)
        return NULL;
    return reply_header_format(exchange, MHD_HTTP_HEADER_ETAG, "%s\"%016" PRIx64 "\"",
                               format->is_compressed ? "W/" : "", audio_digest(audio));
}

static void add_content_headers(struct exchange *exchange)
{
    const struct audio *audio = &exchange->download.audio;
    const struct format_facts *format = &format_facts[audio->output.format];
    reply_header(exchange, MHD_HTTP_HEADER_CONTENT_TYPE, format->media_type);
    reply_header(exchange, MHD_HTTP_HEADER_ACCEPT_RANGES, format->is_compressed ? "none" : "bytes");
    reply_header_format(exchange, MHD_HTTP_HEADER_CONTENT_DISPOSITION, "inline; filename=\"%s.%s\"",
                        audio->name, format_words[audio->output.format]);
    if (audio->has_gain)
        reply_header_format(exchange, "Isine-Gain", "%.*g", GAIN_DIGITS,
                            exchange->download.stream.gain);
    if (audio->notice)
        reply_header(exchange, "Isine-Notice", audio->notice);
}

/* Narrows the reply to the range asked for, if there is one and it is for these same bytes. */
static bool choose_range(struct exchange *exchange, const char *etag)
{
    struct stream *stream = &exchange->download.stream;
    const char *condition = request_header(exchange, MHD_HTTP_HEADER_IF_RANGE);
    if (stream->length == LENGTH_UNKNOWN || !etag || (condition && strcmp(condition, etag) != 0))
        return true;
    struct range range =
        range_parse(request_header(exchange, MHD_HTTP_HEADER_RANGE), stream->length);
    if (range.kind == RANGE_UNSATISFIABLE) {
        reply_header_format(exchange, MHD_HTTP_HEADER_CONTENT_RANGE, "bytes */%" PRIu64,
                            stream->length);
        return fail_as(&exchange->task, FAULT_RANGE, NULL,
                       "the range lies outside the file, whose bytes are 0 to %" PRIu64,
                       stream->length - 1);
    }
    if (range.kind == RANGE_PART) {
        reply_header_format(exchange, MHD_HTTP_HEADER_CONTENT_RANGE,
                            "bytes %" PRIu64 "-%" PRIu64 "/%" PRIu64, range.first,
                            range.first + range.count - 1, stream->length);
        exchange->reply.status = MHD_HTTP_PARTIAL_CONTENT;
        exchange->reply.length = range.count;
        stream_seek(stream, range.first);
    }
    return true;
}

static bool open_audio(struct exchange *exchange)
{
    struct download *download = &exchange->download;
    if (!stream_open(&exchange->task, &download->audio, &download->stream))
        return false;
    exchange->reply.length = download->stream.length;

    const char *etag = add_cache_headers(exchange);
    if (etag && !method_is(exchange, MHD_HTTP_METHOD_POST) &&
        etag_is_listed(request_header(exchange, MHD_HTTP_HEADER_IF_NONE_MATCH), etag)) {
        exchange->reply.status = MHD_HTTP_NOT_MODIFIED;
        return true;
    }
    add_content_headers(exchange);
    return choose_range(exchange, etag) &&
           (!sends_body(exchange) || download_begin(exchange, exchange->reply.length));
}

static bool is_light(const struct audio *audio)
{
    return !format_facts[audio->output.format].is_compressed && audio_work(audio) <= LIGHT_WORK &&
           audio->score.frames * frame_bytes(&audio->output) <= DOWNLOAD_BLOCK_BYTES;
}

static bool read_audio(struct exchange *exchange)
{
    struct audio *audio = &exchange->download.audio;
    const cJSON *fields = request_fields(exchange);
    if (!fields ||
        !audio_read(&exchange->task, exchange->route.kind, exchange->body, fields, audio))
        return false;
    return take_step(exchange, open_audio, is_light(audio));
}

bool answer_audio(struct exchange *exchange)
{
    return take_step(exchange, read_audio,
                     exchange->body.size + strlen(exchange->target) <= LIGHT_REQUEST_BYTES);
}
