#include <stdio.h>

#include "tests/unit/suites.h"

/* The arithmetic of a Cortex-M0, to compare with the library's. */
#define ISINE_BY_HALVES 1
#include "core/internal/tables.h"

enum { PHASES = 1 << 16 };

START_TEST(q16_is_correctly_rounded_at_every_phase)
{
    uint32_t wrong = 0;
    for (uint32_t phase = 0; phase < PHASES; phase++) {
        double radians = 2 * M_PI * phase / PHASES;
        wrong += isine_sin_q16((uint16_t)phase) != lround(65536 * sin(radians));
        wrong += isine_cos_q16((uint16_t)phase) != lround(65536 * cos(radians));
    }
    ck_assert_uint_eq(wrong, 0);
}

START_TEST(sincos_gives_both)
{
    uint32_t wrong = 0;
    for (uint32_t phase = 0; phase < PHASES; phase++) {
        int32_t sine = 0;
        int32_t cosine = 0;
        isine_sincos_q16((uint16_t)phase, &sine, &cosine);
        wrong += sine != isine_sin_q16((uint16_t)phase) || cosine != isine_cos_q16((uint16_t)phase);
        uint32_t wide = phase * 65537;
        isine_sincos_q30(wide, &sine, &cosine);
        wrong += sine != isine_sin_q30(wide) || cosine != isine_cos_q30(wide);
    }
    ck_assert_uint_eq(wrong, 0);
}

static double worst_q30_error(uint32_t stride)
{
    double worst = 0;
    for (uint64_t phase = 0; phase <= UINT32_MAX; phase += stride) {
        double exact = 0x1p30 * sin(2 * M_PI * 0x1p-32 * (double)phase);
        /* A cosine is the sine a quarter turn on, so this sweeps it at every phase too. */
        double sine = fabs(isine_sin_q30((uint32_t)phase) - exact);
        double cosine = fabs(isine_cos_q30((uint32_t)phase - (UINT32_C(1) << 30)) - exact);
        worst = sine > worst ? sine : worst;
        worst = cosine > worst ? cosine : worst;
    }
    return worst;
}

START_TEST(q30_is_within_two_units_at_a_stride)
{
    ck_assert_double_le(worst_q30_error(1021), 2);
}

START_TEST(q30_is_within_two_units_at_every_phase)
{
    double worst = worst_q30_error(1);
    printf("Q30 sine and cosine: worst error %.3f units\n", worst);
    ck_assert_double_le(worst, 2);
}

static uint32_t differences_by_halves(uint32_t stride)
{
    uint32_t count = 0;
    for (uint32_t angle = 0; angle <= QUARTER_TURN; angle += stride)
        count += quarter_sine_q30(isine_quarter_wave_q30, angle) != isine_sin_q30(angle);
    return count;
}

START_TEST(halves_give_the_same_sine_at_a_stride)
{
    ck_assert_uint_eq(differences_by_halves(1021), 0);
}

START_TEST(halves_give_the_same_sine_at_every_phase)
{
    ck_assert_uint_eq(differences_by_halves(1), 0);
}

START_TEST(halves_give_the_same_products)
{
    static const int32_t edges[] = {INT32_MIN, -65537, -65536, -1, 0, 65535, 65536, INT32_MAX};
    uint64_t seed = 3;
    uint32_t wrong = 0;
    for (uint32_t i = 0; i < 100000; i++) {
        int32_t a = i % 16 < 8 ? edges[i % 8] : (int32_t)random_next(&seed);
        int32_t b = i / 16 % 16 < 8 ? edges[i / 16 % 8] : (int32_t)random_next(&seed);
        wrong += multiply_signed(a, b) != (int64_t)a * b;
        wrong += multiply_unsigned((uint32_t)a, (uint32_t)b) != (uint64_t)(uint32_t)a * (uint32_t)b;
    }
    ck_assert_uint_eq(wrong, 0);
}

START_TEST(q30_is_exact_on_the_axes)
{
    static const int32_t exact[] = {0, ISINE_ONE, 0, -ISINE_ONE, 0};
    for (uint32_t quarter = 0; quarter < 4; quarter++) {
        ck_assert_int_eq(isine_sin_q30(quarter << 30), exact[quarter]);
        ck_assert_int_eq(isine_cos_q30(quarter << 30), exact[quarter + 1]);
    }
}

/* The steps are round(2^64 * millihertz / (1000 * rate)), worked out in exact arithmetic. */
static const struct {
    uint32_t millihertz, rate;
    uint64_t step;
} steps[] = {
    {12000000, 48000, UINT64_C(1) << 62},
    {440000, 48000, UINT64_C(169095154009004223)},
    {1, 384000, UINT64_C(48038396025)},
    {UINT32_MAX, UINT32_MAX, UINT64_C(18446744073709552)},
    {0, 8000, 0},
    {8000000, 8000, UINT64_MAX},
    {440000, 0, UINT64_MAX},
};

START_TEST(step_is_the_nearest)
{
    ck_assert_uint_eq(isine_step(steps[_i].millihertz, steps[_i].rate), steps[_i].step);
}

void sine_tests(TCase *tests)
{
    tcase_add_test(tests, q16_is_correctly_rounded_at_every_phase);
    tcase_add_test(tests, sincos_gives_both);
    tcase_add_test(tests, q30_is_within_two_units_at_a_stride);
    tcase_add_test(tests, halves_give_the_same_sine_at_a_stride);
    tcase_add_test(tests, halves_give_the_same_products);
    tcase_add_test(tests, q30_is_exact_on_the_axes);
    ADD_TABLE(tests, step_is_the_nearest, steps);
}

void slow_sine_tests(TCase *tests)
{
    tcase_add_test(tests, q30_is_within_two_units_at_every_phase);
    tcase_add_test(tests, halves_give_the_same_sine_at_every_phase);
}
