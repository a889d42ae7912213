/* Every format is decoded again, and each channel must hold its own tone and nothing else. */
#include "tests/unit/suites.h"

#include <stdio.h>
#include <string.h>

#include "api/encode/pcm.h"
#include "api/stream.h"

/* The part that is measured lies clear of a codec's delay, and holds whole cycles of each tone. */
enum { RATE = 48000, SKIPPED = 9600, MEASURED = 4800, MOST_BYTES = 1 << 19 };

static const struct {
    const char *format;
    const char *encoding;
    uint32_t channels;
    double decibels;
} files[] = {
    {"wav", "u8", 3, 40},   {"wav", "s16", 2, 85},   {"wav", "s24", 3, 110}, {"wav", "s32", 2, 110},
    {"wav", "f32", 2, 110}, {"wav", "ulaw", 2, 33},  {"wav", "alaw", 2, 33}, {"flac", "u8", 1, 40},
    {"flac", "s16", 8, 85}, {"flac", "s24", 2, 110}, {"mp3", "s16", 1, 30},  {"mp3", "s16", 2, 30},
    {"opus", "s16", 1, 25}, {"opus", "s16", 2, 25},
};

static uint32_t hertz_of(uint32_t channel)
{
    return 500 + 250 * channel;
}

static void write_file(size_t row, FILE *file)
{
    char request[512] = "";
    append(request, sizeof request, "duration=0.4&format=%s&encoding=%s&channels=%u",
           files[row].format, files[row].encoding, files[row].channels);
    for (uint32_t channel = 0; channel < files[row].channels; channel++)
        append(request, sizeof request, "&frequency=%u&amplitude=0.5&channel=%u", hertz_of(channel),
               channel + 1);

    static char bytes[MOST_BYTES];
    size_t size = sizeof bytes;
    struct task task = {.limits = &no_limits};
    struct audio audio;
    struct stream stream = {0};
    struct bytes body = {request, strlen(request)};
    bool is_made = audio_read(&task, kind_find("tone"), NULL, body, NULL, &audio) &&
                   stream_open(&task, &audio, &stream) && stream_read(&stream, bytes, &size);
    ck_assert_msg(is_made, "%s", task.problem.detail);
    ck_assert(fwrite(bytes, 1, size, file) == size && fseek(file, 0, SEEK_SET) == 0);
    stream_close(&stream);
    task_end(&task);
}

/* Against the sine of any phase and level that fits best. */
static double purity(const double *samples, size_t stride, uint32_t hertz)
{
    double in_phase = 0;
    double across = 0;
    for (size_t i = 0; i < MEASURED; i++) {
        double turns = (double)(i * hertz) / RATE;
        in_phase += samples[i * stride] * sine_of_turns(turns) * 2 / MEASURED;
        across += samples[i * stride] * sine_of_turns(turns + 0.25) * 2 / MEASURED;
    }
    struct noise noise = {0};
    for (size_t i = 0; i < MEASURED; i++) {
        double turns = (double)(i * hertz) / RATE;
        noise_add(&noise, samples[i * stride],
                  in_phase * sine_of_turns(turns) + across * sine_of_turns(turns + 0.25));
    }
    return noise_decibels(noise);
}

START_TEST(each_channel_comes_back_with_its_tone)
{
    static double samples[(SKIPPED + MEASURED) * MAX_CHANNELS];
    FILE *file = tmpfile();
    write_file((size_t)_i, file);
    SF_INFO info = {0};
    SNDFILE *reader = sf_open_fd(fileno(file), SFM_READ, &info, SF_FALSE);
    ck_assert(reader && sf_readf_double(reader, samples, SKIPPED + MEASURED) == SKIPPED + MEASURED);
    sf_close(reader);
    fclose(file);

    size_t channels = files[_i].channels;
    ck_assert(info.samplerate == RATE && (size_t)info.channels == channels);
    for (uint32_t channel = 0; channel < channels; channel++)
        ck_assert_double_gt(
            purity(samples + SKIPPED * channels + channel, channels, hertz_of(channel)),
            files[_i].decibels);
}

/* From the specifications of FLAC and of Vorbis, whose order Opus takes. Capitals are the front and
 * the LFE (E); l, r and c are at the back, and < and > at the sides. */
static const struct {
    const char *flac, *opus;
} speakers[] = {
    {"LR", "LR"},         {"LRC", "LCR"},         {"LRlr", "LRlr"},         {"LRClr", "LCRlr"},
    {"LRCElr", "LCRlrE"}, {"LRCEc<>", "LCR<>cE"}, {"LRCElr<>", "LCR<>lrE"},
};

START_TEST(each_speaker_takes_its_place_in_opus)
{
    int16_t frame[MAX_CHANNELS];
    uint32_t channels = (uint32_t)strlen(speakers[_i].flac);
    for (uint32_t i = 0; i < channels; i++)
        frame[i] = (int16_t)speakers[_i].flac[i];
    surround_reorder(frame, 1, channels);
    for (uint32_t i = 0; i < channels; i++)
        ck_assert_int_eq(frame[i], speakers[_i].opus[i]);
}

void codec_tests(TCase *tests)
{
    ADD_TABLE(tests, each_channel_comes_back_with_its_tone, files);
    ADD_TABLE(tests, each_speaker_takes_its_place_in_opus, speakers);
}
