#include "tests/unit/suites.h"

enum { RATE = 48000, COUNT = 2 * RATE };

#define MINUS_1_DBFS 0.8912509381337456

static const uint32_t millihertz[] = {20011, 100003, 997000, 3141593, 9973000, 15013700, 19997300};

struct quality {
    double ours;
    double ideal; /* of the exact sine, rounded once */
};

static struct quality measure(uint32_t frequency, uint32_t bits, uint64_t first)
{
    static int32_t samples[COUNT];
    double code_q31 = ldexp(1, 32 - (int)bits);
    double peak = MINUS_1_DBFS * (ldexp(1, (int)bits - 1) - 1);
    isine_osc osc;
    isine_osc_init(&osc, isine_kernel_best(), isine_step(frequency, RATE), 0,
                   (int32_t)lround(peak * code_q31 / 2));
    isine_osc_seek(&osc, first);
    isine_osc_render(&osc, samples, COUNT);
    isine_to_bits(isine_kernel_best(), samples, COUNT, bits);

    struct noise ours = {0};
    struct noise ideal = {0};
    for (uint64_t i = 0; i < COUNT; i++) {
        uint64_t cycle = UINT64_C(1000) * RATE;
        double exact =
            peak * sine_of_turns((double)((first + i) * frequency % cycle) / (double)cycle);
        noise_add(&ours, samples[i] / code_q31, exact);
        noise_add(&ideal, round(exact), exact);
    }
    return (struct quality){noise_decibels(ours), noise_decibels(ideal)};
}

START_TEST(tones_are_as_good_as_ideal_rounding)
{
    for (uint32_t bits = 16; bits <= 24; bits += 8) {
        struct quality quality = measure(millihertz[_i], bits, 0);
        ck_assert_double_ge(quality.ours, quality.ideal - 0.1);
    }
    ck_assert_double_ge(measure(millihertz[_i], 32, 0).ours, 170);
}

START_TEST(a_tone_is_as_good_after_a_day)
{
    ck_assert_double_ge(measure(997000, 32, UINT64_C(86400) * RATE + 123).ours, 170);
}

START_TEST(full_scale_saturates_and_does_not_wrap)
{
    int16_t samples[1024];
    isine_osc osc;
    isine_osc_init(&osc, ISINE_KERNEL_PORTABLE, isine_step(12000000, RATE), 0, ISINE_ONE);
    isine_osc_render_s16(&osc, samples, COUNT_OF(samples));
    ck_assert_mem_eq(samples + 512, ((int16_t[]){0, 32767, 0, -32768}), 4 * sizeof(int16_t));

    isine_osc_restart(&osc, UINT64_C(1) << 62, ISINE_FULL_SCALE(16));
    isine_osc_render_s16(&osc, samples, 4);
    ck_assert_mem_eq(samples, ((int16_t[]){32767, 0, -32767, 0}), 4 * sizeof(int16_t));
}

void osc_tests(TCase *tests)
{
    ADD_TABLE(tests, tones_are_as_good_as_ideal_rounding, millihertz);
    tcase_add_test(tests, a_tone_is_as_good_after_a_day);
    tcase_add_test(tests, full_scale_saturates_and_does_not_wrap);
}
