/* The promise that all else rests on: a byte depends only on the request and its offset. */
#include "tests/unit/suites.h"

#include <string.h>

#include "api/stream.h"

enum { MOST_BYTES = 1 << 20 };

/* JSON is written with ' for ". */
static const char *const requests[][2] = {
    {"tone", "frequency=997"},
    {"tone", "frequency=997&fade=0.1&channels=2"},
    {"tone", "frequency=997&encoding=u8&sample_rate=44101"},
    {"tone", "frequency=C4&frequency=E4&encoding=s24&channels=3&dither"},
    {"tone", "frequency=20&end_frequency=20k&sweep=log&fade=5ms&encoding=f32&format=raw"},
    {"tone", "frequency=20&end_frequency=20k&duration=3&encoding=s32&format=raw"},
    {"sequence", "dtmf=12,3&sample_rate=8000&encoding=ulaw&repeat=9"},
    {"sequence", "indication=!950/33,400*25/7.3,0/2,425/1.1,440/3&duration=2&sample_rate=44100"},
    {"sequence",
     "{'repeat':700,'sample_rate':44100,'encoding':'s32','steps':[{'frequency':"
     "[440,700],'duration':0.001},{'frequency':500,'end_frequency':900,'duration':0.0007}]}"},
    {"sequence",
     "{'repeat':300,'channels':2,'steps':[{'frequency':440,'duration':0.00101,'channel':"
     "1},{'frequency':0,'duration':0.001},{'frequency':900,'duration':0.00033}]}"},
    {"partials", "{'channels':2,'encoding':'s32','tracks':[{'points':[[0.1,100,1],[0.4,30000,2,90],"
                 "[1.6,300,0.1]]},{'channel':2,'points':[[0,0,0],[0.01,500,0.5,10],[0.5,0,0]]}]}"},
    {"voice", "{'encoding':'s32','sample_rate':22050,'frames':[{'duration':0.05,'amplitude':0},"
              "{'duration':0.2,'f0':120,'formants':[[730,90],[1090,110]],'voicing':0.5},"
              "{'duration':0.003,'f0':150,'formants':[[300,60]]},{'duration':0.1,'f0':118,"
              "'harmonics':[0.9,0.8,0.7],'voicing':0},{'duration':0.1,'f0':300,'harmonics':[1]}]}"},
};

struct opened {
    struct task task;
    struct audio audio;
    struct stream stream;
};

static void open_request(const char *const request[2], isine_kernel kernel, struct opened *opened)
{
    *opened = (struct opened){.task = {&no_limits, kernel}};
    struct task *task = &opened->task;
    struct bytes body = {0};
    ck_assert(bytes_append(task, SCRATCH, &body, request[1], strlen(request[1])));
    for (char *quote = body.data; (quote = strchr(quote, '\''));)
        *quote = '"';
    bool is_open = audio_read(task, kind_find(request[0]), NULL, body, NULL, &opened->audio) &&
                   stream_open(task, &opened->audio, &opened->stream);
    ck_assert_msg(is_open, "%s", task->problem.detail);
}

static void close_request(struct opened *opened)
{
    stream_close(&opened->stream);
    task_end(&opened->task);
}

/* Reads a few pieces from a random offset, into buffers of any alignment. */
static bool pieces_match(struct stream *stream, const char *whole, uint64_t *seed)
{
    static char piece[20001];
    uint64_t offset = random_below(seed, random_below(seed, 8) ? stream->length : 100);
    stream_seek(stream, offset);
    for (uint32_t i = 0; i < 3; i++) {
        size_t wanted = 1 + random_below(seed, random_below(seed, 2) ? 20000 : 9);
        size_t size = wanted;
        char *buffer = piece + random_below(seed, 2);
        if (!stream_read(stream, buffer, &size) || memcmp(buffer, whole + offset, size) != 0)
            return false;
        offset += size;
        if (size < wanted && offset != stream->length)
            return false;
    }
    return true;
}

START_TEST(bytes_are_the_same_from_any_offset_and_kernel)
{
    static char whole[MOST_BYTES];
    struct opened opened;
    size_t size = sizeof whole;
    open_request(requests[_i], ISINE_KERNEL_PORTABLE, &opened);
    ck_assert(stream_read(&opened.stream, whole, &size));
    ck_assert_uint_eq(size, opened.stream.length);
    close_request(&opened);

    uint64_t seed = 10;
    for (isine_kernel kernel = ISINE_KERNEL_PORTABLE; isine_kernel_name(kernel); kernel++) {
        if (!isine_kernel_usable(kernel))
            continue;
        open_request(requests[_i], kernel, &opened);
        for (uint32_t trial = 0; trial < 100; trial++)
            ck_assert(pieces_match(&opened.stream, whole, &seed));
        close_request(&opened);
    }
}

void stream_tests(TCase *tests)
{
    ADD_TABLE(tests, bytes_are_the_same_from_any_offset_and_kernel, requests);
}
