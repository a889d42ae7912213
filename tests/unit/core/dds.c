#include "tests/unit/suites.h"

enum { RATE = 48000 };

static double exact_sample(isine_dds dds)
{
    return dds.amplitude * sine_of_turns(dds.phase * 0x1p-32);
}

/* Perfect rounding gives 97.09 dB. */
START_TEST(a_tone_is_as_clean_as_16_bits_allow)
{
    isine_dds dds = {.step = isine_dds_step(997000, RATE), .amplitude = 29204}; /* -1 dBFS */
    struct noise noise = {0};
    for (uint32_t i = 0; i < RATE; i++) {
        double exact = exact_sample(dds);
        noise_add(&noise, isine_dds_next(&dds), exact);
    }
    ck_assert_double_ge(noise_decibels(noise), 97.0);
}

START_TEST(the_members_may_change_at_every_sample)
{
    uint64_t seed = 31;
    double worst = 0;
    uint32_t wrong_phases = 0;
    for (uint32_t i = 0; i < 2000000; i++) {
        uint64_t bits = random_next(&seed);
        isine_dds dds = {.phase = (uint32_t)bits,
                         .step = (uint32_t)random_next(&seed),
                         .amplitude = (int16_t)(bits >> 32)};
        double exact = fmin(exact_sample(dds), INT16_MAX);
        worst = fmax(worst, fabs(isine_dds_next(&dds) - exact));
        wrong_phases += dds.phase != (uint32_t)bits + dds.step;
    }
    ck_assert_double_le(worst, 0.55);
    ck_assert_uint_eq(wrong_phases, 0);
}

static const struct {
    int16_t amplitude;
    int16_t samples[4];
} peaks[] = {
    {INT16_MAX, {0, INT16_MAX, 0, -INT16_MAX}},
    {INT16_MIN, {0, INT16_MIN, 0, INT16_MAX}},
    {1, {0, 1, 0, -1}},
    {0, {0, 0, 0, 0}},
};

START_TEST(the_peak_is_the_amplitude)
{
    isine_dds dds = {.step = UINT32_C(1) << 30, .amplitude = peaks[_i].amplitude};
    int16_t samples[4];
    isine_dds_render(&dds, samples, 4);
    ck_assert_mem_eq(samples, peaks[_i].samples, sizeof samples);
}

START_TEST(a_block_is_its_single_samples)
{
    isine_dds single = {.phase = 12345, .step = 2654435769U, .amplitude = -20000};
    isine_dds block = single;
    for (size_t count = 0; count < 50; count++) {
        int16_t wanted[50] = {0};
        int16_t got[50] = {0};
        for (size_t i = 0; i < count; i++)
            wanted[i] = isine_dds_next(&single);
        isine_dds_render(&block, got, count);
        ck_assert_mem_eq(got, wanted, sizeof got);
        ck_assert_uint_eq(block.phase, single.phase);
    }
}

/* The steps are round(2^32 * millihertz / (1000 * rate)), worked out in exact arithmetic. */
static const struct {
    uint32_t millihertz, rate, step;
} steps[] = {
    {12000000, 48000, UINT32_C(1) << 30},
    {440000, 48000, 39370534},
    {1, 8000, 537},
    {1, 384000, 11},
    {7999999, 8000, 4294966759},
    {UINT32_MAX, UINT32_MAX, 4294967},
    {0, 8000, 0},
    {8000000, 8000, UINT32_MAX},
    {440000, 0, UINT32_MAX},
};

START_TEST(the_small_step_is_the_nearest)
{
    ck_assert_uint_eq(isine_dds_step(steps[_i].millihertz, steps[_i].rate), steps[_i].step);
}

START_TEST(offset_binary_is_the_nearest_code_at_every_width)
{
    uint32_t wrong = 0;
    for (int bits = 1; bits <= 32; bits++) {
        for (int32_t sample = INT16_MIN; sample <= INT16_MAX; sample++) {
            double code = fmin(floor(ldexp(sample + 32768, bits - 16) + 0.5), ldexp(1, bits) - 1);
            wrong += isine_offset_binary((int16_t)sample, (uint32_t)bits) != code;
        }
    }
    ck_assert_uint_eq(wrong, 0);
}

void dds_tests(TCase *tests)
{
    tcase_add_test(tests, a_tone_is_as_clean_as_16_bits_allow);
    tcase_add_test(tests, the_members_may_change_at_every_sample);
    ADD_TABLE(tests, the_peak_is_the_amplitude, peaks);
    tcase_add_test(tests, a_block_is_its_single_samples);
    ADD_TABLE(tests, the_small_step_is_the_nearest, steps);
    tcase_add_test(tests, offset_binary_is_the_nearest_code_at_every_width);
}
