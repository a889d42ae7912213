#include "tests/unit/suites.h"

enum { COUNT = 100000, S16_CODE_Q30 = 1 << 15 };

static int32_t samples[COUNT];

static const struct {
    int32_t sample_q30;
    uint32_t bits;
    int32_t code;
} roundings[] = {
    {S16_CODE_Q30 / 2 - 1, 16, 0},   {S16_CODE_Q30 / 2, 16, 1},
    {-S16_CODE_Q30 / 2 - 1, 16, -1}, {ISINE_FULL_SCALE(16), 16, 32767},
    {INT32_MAX, 16, 32767},          {INT32_MIN, 16, -32768},
    {ISINE_FULL_SCALE(8), 8, 127},   {-ISINE_FULL_SCALE(24), 24, -8388607},
    {ISINE_ONE, 24, 8388607},        {ISINE_ONE, 32, INT32_MAX},
    {INT32_MIN, 32, INT32_MIN},      {-3, 32, -6},
};

START_TEST(samples_round_to_nearest_and_saturate)
{
    int32_t sample = roundings[_i].sample_q30;
    if (roundings[_i].bits == 16) {
        int16_t narrow = 0;
        isine_to_s16(ISINE_KERNEL_PORTABLE, &sample, &narrow, 1);
        ck_assert_int_eq(narrow, roundings[_i].code);
    }
    isine_to_bits(ISINE_KERNEL_PORTABLE, &sample, 1, roundings[_i].bits);
    ck_assert_int_eq(sample, roundings[_i].code * (INT64_C(1) << (32 - roundings[_i].bits)));
}

START_TEST(fades_are_raised_cosines)
{
    int32_t rising[100];
    int32_t falling[100];
    for (size_t i = 0; i < 100; i++)
        rising[i] = falling[i] = ISINE_ONE;
    isine_fade_in(rising, 100, 0, 100);
    isine_fade_out(falling, 100, 99, 100);
    for (uint32_t k = 0; k < 100; k++) {
        ck_assert_double_eq_tol(rising[k], 0x1p29 * (1 - cos(M_PI * k / 100)), 3);
        ck_assert_int_eq(falling[99 - k], rising[k]);
    }
}

START_TEST(the_soft_limit_follows_its_formula)
{
    enum { STRIDE = 4096 };
    for (int64_t value = INT32_MIN; value <= INT64_C(1) << 31; value += STRIDE) {
        int32_t before = value < INT32_MAX ? (int32_t)value : INT32_MAX;
        int32_t after = before;
        isine_soft_limit(&after, 1);
        double x = fabs(before * 0x1p-30);
        double exact = x <= 0.75 ? before : copysign(0x1p30 * (1 - 1 / (16 * x - 8)), before);
        if (fabs(after - exact) >= 1)
            ck_abort_msg("%d became %d, not %.1f", before, after, exact);
    }
}

/* A triangle from -1 to 1 has variance 1/6, and a quarter of its weight beyond a half. */
START_TEST(dither_is_triangular_and_white)
{
    isine_dither(samples, COUNT, 16, 0, 0);
    double mean = 0, variance = 0, outer = 0, correlation = 0, largest = 0;
    for (size_t i = 1; i < COUNT; i++) {
        double codes = (double)samples[i] / S16_CODE_Q30;
        mean += codes / COUNT;
        variance += codes * codes / COUNT;
        outer += (fabs(codes) > 0.5) / (double)COUNT;
        correlation += codes * samples[i - 1] / S16_CODE_Q30 / COUNT;
        largest = fmax(largest, fabs(codes));
    }
    ck_assert_double_eq_tol(mean, 0, 0.005);
    ck_assert_double_eq_tol(variance, 1.0 / 6, 0.003);
    ck_assert_double_eq_tol(outer, 0.25, 0.005);
    ck_assert_double_eq_tol(correlation, 0, 0.003);
    ck_assert_double_le(largest, 1);
}

void finishing_tests(TCase *tests)
{
    ADD_TABLE(tests, samples_round_to_nearest_and_saturate, roundings);
    tcase_add_test(tests, fades_are_raised_cosines);
    tcase_add_test(tests, the_soft_limit_follows_its_formula);
    tcase_add_test(tests, dither_is_triangular_and_white);
}
