#include "api/cost/limits.h"

/* In nanoseconds. `make bench` prints how these compare with the time really taken. */
#define VECTOR_WORK 0.6
#define PORTABLE_WORK 3.0
#define PLAIN_SAMPLE 2.0 /* conversion, and sending */
#define DITHERED_SAMPLE 4.0
#define FLAC_SAMPLE 25.0
#define MP3_SAMPLE 200.0
#define OPUS_CHANNEL_SECOND 12e6 /* the rate makes little difference */

static double codec_nanoseconds_per_sample(const struct output *output)
{
    switch (output->format) {
    case FORMAT_FLAC:
        return FLAC_SAMPLE;
    case FORMAT_MP3:
        return MP3_SAMPLE;
    case FORMAT_OPUS:
        return OPUS_CHANNEL_SECOND / output->sample_rate;
    default:
        return 0;
    }
}

double audio_cpu_seconds(const struct audio *audio, isine_kernel kernel)
{
    const struct output *output = &audio->output;
    double per_work = kernel == ISINE_KERNEL_PORTABLE ? PORTABLE_WORK : VECTOR_WORK;
    double per_sample = PLAIN_SAMPLE + (output->dither ? DITHERED_SAMPLE : 0) +
                        codec_nanoseconds_per_sample(output);
    double samples = (double)audio->score.frames * output->channels;
    double work = audio_work(audio) + audio->score.precision_work;
    return (work * per_work + samples * per_sample) * 1e-9;
}

bool audio_check_cpu(struct task *task, const struct audio *audio)
{
    double seconds = audio_cpu_seconds(audio, task->kernel);
    return seconds <= task->limits->cpu_seconds ||
           fail(task, NULL,
                "making this would take about %.3g s of CPU, over the limit of %g s (--max-cpu); "
                "ask for less of it, or for wav without dither",
                seconds, task->limits->cpu_seconds);
}
