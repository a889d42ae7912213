#include "tests/unit/suites.h"

#include "api/encode/sink.h"
#include "api/encode/wav.h"

START_TEST(headers_are_those_of_an_ordinary_libsndfile_file)
{
    static const short silence[MAX_CHANNELS * 3];
    for (uint32_t channels = 1; channels <= MAX_CHANNELS; channels++) {
        struct task task = {0};
        struct output output = {44100, channels, (enum encoding)_i};
        struct wav_header header;
        ck_assert(wav_header_make(&task, &output, 3, &header));

        char expected[sizeof header.bytes];
        struct sink sink = {&task, .head = expected, .head_size = sizeof expected};
        SNDFILE *file = sink_open(
            &sink, (SF_INFO){0, 44100, (int)channels, SF_FORMAT_WAV | encoding_facts[_i].subtype});
        sf_command(file, SFC_SET_ADD_PEAK_CHUNK, NULL, SF_FALSE);
        sf_writef_short(file, silence, 3);
        sf_close(file);
        ck_assert_uint_eq(header.size + UINT64_C(3) * frame_bytes(&output) + header.is_padded,
                          (uint64_t)sink.length);
        ck_assert_mem_eq(header.bytes, expected, header.size);
    }
}

/* The RIFF size has 32 bits, and counts 36 bytes of header, the samples and their pad byte. */
START_TEST(a_file_is_rf64_as_soon_as_its_size_would_wrap)
{
    struct task task = {0};
    struct output output = {1000, 1, ENC_U8};
    struct wav_header header;
    ck_assert(wav_header_make(&task, &output, UINT32_MAX - 37, &header));
    ck_assert_mem_eq(header.bytes, "RIFF\xFE\xFF\xFF\xFF", 8);
    ck_assert(wav_header_make(&task, &output, UINT32_MAX - 36, &header));
    ck_assert_mem_eq(header.bytes, "RF64", 4);
}

void wav_tests(TCase *tests)
{
    tcase_add_test(tests, a_file_is_rf64_as_soon_as_its_size_would_wrap);
    tcase_add_loop_test(tests, headers_are_those_of_an_ordinary_libsndfile_file, 0, ENCODINGS);
}
