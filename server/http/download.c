#include "server/http/download.h"

#include <math.h>
#include <string.h>

#include "server/clock.h"

/* A block of compressed audio plays for long, and a listener should not wait for all of that. */
enum { COMPRESSED_BLOCK_BYTES = 1 << 14 };

static void make_block(struct exchange *exchange)
{
    struct download *download = &exchange->download;
    uint64_t before = download->stream.player.position;
    size_t wanted = (size_t)smaller(download->unmade, download->capacity);
    download->taken = 0;
    download->size = wanted;
    stream_read(&download->stream, download->block, &download->size);

    if (download->size < wanted)
        download->unmade = 0;
    else if (download->unmade != LENGTH_UNKNOWN)
        download->unmade -= wanted;
    exchange->service->metrics.samples +=
        (download->stream.player.position - before) * download->audio.output.channels;
}

bool download_begin(struct exchange *exchange, uint64_t count)
{
    struct download *download = &exchange->download;
    size_t block = count == LENGTH_UNKNOWN ? COMPRESSED_BLOCK_BYTES : DOWNLOAD_BLOCK_BYTES;
    download->unmade = count;
    download->capacity = (size_t)smaller(count, block);
    download->first_frame = download->stream.player.position;
    download->block = task_alloc_aligned(&exchange->task, download->capacity, 1);
    /* libmicrohttpd takes a buffer of the same size to send from. */
    if (!download->block || !task_reserve(&exchange->task, download->capacity))
        return false;
    make_block(exchange);

    bool is_whole = download->unmade == 0 && count != LENGTH_UNKNOWN;
    exchange->reply.length = count;
    exchange->reply.body = is_whole ? download->block : NULL;
    return !task_has_failed(&exchange->task);
}

void download_extend_deadline(struct exchange *exchange)
{
    const struct download *download = &exchange->download;
    double played = exchange->replied;
    if (download->block)
        played += (double)(download->stream.player.position - download->first_frame) /
                  download->audio.output.sample_rate;
    exchange->client->deadline = fmax(played, now()) + exchange->service->settings->send_timeout;
}

ssize_t download_read(void *context, uint64_t position, char *buffer, size_t room)
{
    (void)position;
    struct exchange *exchange = context;
    struct download *download = &exchange->download;
    if (task_has_failed(&exchange->task))
        return MHD_CONTENT_READER_END_WITH_ERROR;
    if (download->taken == download->size) {
        if (download->unmade == 0)
            return MHD_CONTENT_READER_END_OF_STREAM;
        /* Returning 0 would spin, were the connection not suspended until the block is ready. */
        return exchange_start_job(exchange, make_block) ? 0 : MHD_CONTENT_READER_END_WITH_ERROR;
    }
    size_t size = (size_t)smaller(download->size - download->taken, room);
    memcpy(buffer, download->block + download->taken, size);
    download->taken += size;
    exchange->reply.sent += size;
    download_extend_deadline(exchange);
    return (ssize_t)size;
}
