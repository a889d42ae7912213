#include "api/analysis/recording.h"

#include <math.h>
#include <sndfile.h>
#include <stdio.h>
#include <string.h>

#include "api/fields/table.h"

enum { READ_FRAMES = 4096 };

/* A float file may pass 1, but not by this much. */
#define MAX_SAMPLE 1e5F

struct source {
    struct bytes file;
    sf_count_t position;
};

static sf_count_t source_length(void *context)
{
    return (sf_count_t)((struct source *)context)->file.size;
}

static sf_count_t source_tell(void *context)
{
    return ((struct source *)context)->position;
}

static sf_count_t source_seek(sf_count_t offset, int whence, void *context)
{
    struct source *source = context;
    sf_count_t base = whence == SEEK_CUR ? source->position : source_length(source);
    if ((whence != SEEK_SET && __builtin_add_overflow(base, offset, &offset)) || offset < 0)
        return -1;
    source->position = offset;
    return offset;
}

static sf_count_t source_read(void *data, sf_count_t count, void *context)
{
    struct source *source = context;
    sf_count_t left = source_length(source) - source->position;
    count = count < left ? count : left;
    if (count <= 0)
        return 0;
    memcpy(data, source->file.data + source->position, (size_t)count);
    source->position += count;
    return count;
}

static bool add_frames(struct task *task, struct recording *recording, const float *frames,
                       size_t count, size_t channels)
{
    float *samples =
        task_grow(task, KEPT, recording->samples, recording->count + count, sizeof *samples);
    if (!samples)
        return false;
    recording->samples = samples;
    for (size_t i = 0; i < count; i++) {
        float sum = 0;
        for (size_t channel = 0; channel < channels; channel++)
            sum += frames[i * channels + channel];
        if (!(fabsf(sum) <= MAX_SAMPLE))
            return fail(task, NULL, "sample %zu of the recording is %g, where 1 is full scale",
                        recording->count, (double)sum);
        samples[recording->count++] = sum / (float)channels;
    }
    return true;
}

static bool read_samples(struct task *task, SNDFILE *file, const SF_INFO *info,
                         struct recording *recording)
{
    if (info->samplerate < MIN_SAMPLE_RATE || info->samplerate > MAX_SAMPLE_RATE)
        return fail(task, NULL, "the recording's sample rate is %d Hz; it must be from %d to %d",
                    info->samplerate, MIN_SAMPLE_RATE, MAX_SAMPLE_RATE);
    *recording = (struct recording){.sample_rate = (uint32_t)info->samplerate};
    size_t channels = (size_t)info->channels;
    float *frames = task_alloc(task, SCRATCH, READ_FRAMES * channels, sizeof *frames);
    if (!frames)
        return false;
    /* The header of a piped file has no true length, so read until there is no more. */
    for (sf_count_t count = 0; (count = sf_readf_float(file, frames, READ_FRAMES)) > 0;) {
        if (!add_frames(task, recording, frames, (size_t)count, channels))
            return false;
        if (sf_error(file))
            break;
    }
    if (sf_error(file))
        return fail(task, NULL, "the recording is damaged after sample %zu: %s", recording->count,
                    sf_strerror(file));
    return recording->count > 0 || fail(task, NULL, "the recording has no samples");
}

bool recording_read(struct task *task, struct bytes file, struct recording *recording)
{
    struct source source = {file, 0};
    SF_VIRTUAL_IO io = {source_length, source_seek, source_read, NULL, source_tell};
    SF_INFO info = {0};
    SNDFILE *sound = sf_open_virtual(&io, SFM_READ, &info, &source);
    if (!sound)
        return fail(task, NULL, "cannot read the input as audio: %s", sf_strerror(NULL));
    bool succeeded = read_samples(task, sound, &info, recording);
    sf_close(sound);
    return succeeded;
}
