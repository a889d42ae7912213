#include "api/encode/wav.h"

#include <stdio.h>

#include "api/encode/sink.h"

/* The RIFF size leaves out the first 8 bytes. */
#define LONGEST_WAV (UINT64_C(8) + UINT32_MAX)

/* libsndfile has no way to be told a length. So this has it write a file that is all hole but for
 * the last frame, keeps the header, and throws the rest away. */
static bool make_header(struct task *task, const struct output *output, uint64_t frames,
                        int container, struct wav_header *header)
{
    static const short silence[MAX_CHANNELS];
    struct sink sink = {.task = task, .head = header->bytes, .head_size = sizeof header->bytes};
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

bool wav_header_make(struct task *task, const struct output *output, uint64_t frames,
                     struct wav_header *header)
{
    uint64_t data_bytes = frames * frame_bytes(output);
    if (!make_header(task, output, frames, SF_FORMAT_WAV, header))
        return false;
    return header->size + data_bytes + header->is_padded <= LONGEST_WAV ||
           make_header(task, output, frames, SF_FORMAT_RF64, header);
}
