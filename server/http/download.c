#include "server/http/download.h"

/* A block is a job, so it is large enough for handing it over to cost little beside sending it.
 * But a block of compressed audio plays for long, and a listener should not wait for all of that.
 */
enum { BLOCK_BYTES = 1 << 19, COMPRESSED_BLOCK_BYTES = 1 << 14 };

bool download_begin(struct download *download, struct task *task, uint64_t count)
{
    size_t block = count == LENGTH_UNKNOWN ? COMPRESSED_BLOCK_BYTES : BLOCK_BYTES;
    download->unmade = count;
    download->capacity = (size_t)smaller(count, block);
    download->counted_frame = download->stream->first_frame;
    download->block = task_alloc_aligned(task, download->capacity, 1);
    /* libmicrohttpd takes a buffer of the same size to send from. */
    return download->block && task_reserve(task, download->capacity);
}

void download_make_block(struct download *download)
{
    const struct player *player = &download->stream->player;
    size_t wanted = (size_t)smaller(download->unmade, download->capacity);
    download->taken = 0;
    download->size = wanted;
    stream_read(download->stream, download->block, &download->size);

    if (download->size < wanted)
        download->unmade = 0;
    else if (download->unmade != LENGTH_UNKNOWN)
        download->unmade -= wanted;
    *download->samples_made +=
        (player->position - download->counted_frame) * player->score->channels;
    download->counted_frame = player->position;
}

size_t download_take(struct download *download, char *buffer, size_t room)
{
    struct window window = {.room = room};
    window.next = buffer;
    size_t size =
        window_fill(&window, download->block + download->taken, download->size - download->taken);
    download->taken += size;
    return size;
}

double download_seconds(const struct download *download)
{
    if (!download->block)
        return 0;
    const struct player *player = &download->stream->player;
    return (double)(player->position - download->stream->first_frame) / player->score->sample_rate;
}
