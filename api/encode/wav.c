#include "api/encode/wav.h"

#include <stdio.h>
#include <string.h>

#include "api/encode/sink.h"

/* The RIFF size leaves out the first 8 bytes. */
#define LONGEST_WAV (UINT64_C(8) + UINT32_MAX)

enum { PLAIN_HEADER = 44 };

/* libsndfile has no way to be told a length. So this has it write a file that is all hole but for
 * the last frame, keeps the header, and throws the rest away. */
static bool make_header(struct task *task, const struct output *output, uint64_t frames,
                        int container, struct wav_header *header)
{
    static const short silence[MAX_CHANNELS];
    struct sink sink = {task, .head = header->bytes, .head_size = sizeof header->bytes};
    SNDFILE *file =
        sink_open(&sink, (SF_INFO){.samplerate = (int)output->sample_rate,
                                   .channels = (int)output->channels,
                                   .format = container | encoding_facts[output->encoding].subtype});
    if (!file)
        return false;
    /* A PEAK chunk holds the time of day. On RF64 asking for none would add one. */
    if (container == SF_FORMAT_WAV)
        sf_command(file, SFC_SET_ADD_PEAK_CHUNK, NULL, SF_FALSE);
    bool written = (sf_seek(file, (sf_count_t)frames - 1, SEEK_SET) >= 0 &&
                    sf_writef_short(file, silence, 1) == 1) ||
                   sndfile_failed(task, file);
    uint64_t end_of_samples = (uint64_t)sink.position;
    sf_close(file);

    uint64_t size = end_of_samples - frames * frame_bytes(output);
    if (!written || size > sizeof header->bytes)
        return fail_as(task, FAULT_INTERNAL, NULL, "the encoder wrote no usable WAV header");
    header->size = (size_t)size;
    header->is_padded = (uint64_t)sink.length > end_of_samples;
    return true;
}

static char *put(char *at, uint64_t value, size_t bytes)
{
    for (size_t i = 0; i < bytes; i++)
        *at++ = (char)(value >> 8 * i);
    return at;
}

static char *put_text(char *at, const char *text)
{
    return mempcpy(at, text, strlen(text));
}

/* The header of nearly every reply. Opening a file for it would be a tenth of the cost of a short
 * tone, and would make the threads that serve sockets wait for libsndfile's lock. */
static void write_plain_header(const struct output *output, uint64_t data_bytes,
                               struct wav_header *header)
{
    enum { FORMAT_CHUNK = 16, TAG_PCM = 1 };
    header->size = PLAIN_HEADER;
    header->is_padded = data_bytes % 2;
    char *at =
        put(put_text(header->bytes, "RIFF"), PLAIN_HEADER - 8 + data_bytes + header->is_padded, 4);
    at = put(put(put_text(at, "WAVEfmt "), FORMAT_CHUNK, 4), TAG_PCM, 2);
    at = put(put(at, output->channels, 2), output->sample_rate, 4);
    at = put(put(at, (uint64_t)output->sample_rate * frame_bytes(output), 4), frame_bytes(output),
             2);
    put(put_text(put(at, encoding_facts[output->encoding].bits, 2), "data"), data_bytes, 4);
}

bool wav_header_make(struct task *task, const struct output *output, uint64_t frames,
                     struct wav_header *header)
{
    uint64_t data_bytes = frames * frame_bytes(output);
    if (output->encoding <= ENC_S32)
        write_plain_header(output, data_bytes, header);
    else if (!make_header(task, output, frames, SF_FORMAT_WAV, header))
        return false;
    return header->size + data_bytes + header->is_padded <= LONGEST_WAV ||
           make_header(task, output, frames, SF_FORMAT_RF64, header);
}
