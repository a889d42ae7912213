/* Promises of isine.h that no route or command leans on, so that no other test would miss them. */
#include "tests/unit/suites.h"

enum { RATE = 48000, F0 = 1000, PERIOD = RATE / F0, HARMONICS = 30 };

static isine_voice open_voice(void)
{
    static isine_partial partials[ISINE_VOICE_PARTIALS(HARMONICS)];
    isine_voice voice;
    isine_voice_init(&voice, ISINE_KERNEL_PORTABLE, RATE, partials, COUNT_OF(partials));
    return voice;
}

/* Jumps to a state, and holds it for a period. */
static void speak(isine_voice *voice, isine_speech speech, int32_t samples[PERIOD])
{
    speech.has_phase = true;
    isine_voice_frame(voice, &speech, 0);
    isine_bank_render(&voice->bank, samples, PERIOD);
}

/* The source alone is a sawtooth, up to 20 kHz. Listed harmonics go on to half the rate. */
START_TEST(the_source_and_listed_harmonics_add_from_the_phase_given)
{
    const int32_t listed[HARMONICS] = {ISINE_ONE / 8, [22] = ISINE_ONE / 16, ISINE_ONE / 4};
    isine_voice voice = open_voice();
    int32_t samples[PERIOD];
    speak(&voice,
          (isine_speech){1000 * F0, ISINE_ONE, .amplitude_q30 = ISINE_ONE / 2,
                         .harmonics_q30 = listed, .harmonic_count = HARMONICS, .phase = 0x12345678},
          samples);
    double total = 0;
    for (uint32_t h = 1; h <= 20; h++)
        total += 1.0 / h;
    struct noise noise = {0};
    for (uint32_t i = 0; i < PERIOD; i++) {
        double exact = 0;
        for (uint32_t h = 1; h < PERIOD / 2; h++)
            exact += ((h <= 20 ? 0x1p29 / h / total : 0) + listed[h - 1]) *
                     sine_of_turns(h * ((double)i / PERIOD + 0x12345678p-32));
        noise_add(&noise, samples[i], exact);
    }
    ck_assert_double_ge(noise_decibels(noise), 50);

    speak(&voice, (isine_speech){0, ISINE_ONE, .amplitude_q30 = ISINE_ONE / 2}, samples);
    ck_assert_mem_eq(samples, (int32_t[PERIOD]){0}, sizeof samples);
}

START_TEST(the_seed_starts_at_0_and_counts_up_by_frame)
{
    const isine_speech whisper = {1000 * F0, .amplitude_q30 = ISINE_ONE / 2};
    int32_t counted[3][PERIOD];
    isine_voice voice = open_voice();
    for (uint32_t frame = 0; frame < 3; frame++)
        speak(&voice, whisper, counted[frame]);
    ck_assert_mem_ne(counted[0], counted[1], sizeof counted[0]);
    for (uint32_t frame = 3; frame-- > 0;) {
        int32_t seeded[PERIOD];
        isine_voice_seed(&voice, frame);
        speak(&voice, whisper, seeded);
        ck_assert_mem_eq(seeded, counted[frame], sizeof seeded);
    }
}

START_TEST(a_mix_is_boosted_rounded_to_nearest_and_saturated)
{
    static const int32_t expected[] = {2, 3, -2, -3, INT32_MAX, INT32_MIN};
    for (uint32_t boost = 0; boost <= ISINE_MAX_BOOST - 2; boost++) {
        int64_t quarter = INT64_C(1) << (18 - boost); /* of a unit of the result */
        const int64_t mix_q50[] = {9 * quarter,   11 * quarter,  -9 * quarter,
                                   -11 * quarter, quarter << 33, -(quarter << 34)};
        int32_t samples[COUNT_OF(expected)];
        isine_mix_finish(ISINE_KERNEL_PORTABLE, mix_q50, boost, samples, COUNT_OF(samples));
        ck_assert_mem_eq(samples, expected, sizeof expected);
    }
    int32_t sample = 0;
    isine_mix_finish(ISINE_KERNEL_PORTABLE, &(int64_t){10}, ISINE_MAX_BOOST, &sample, 1);
    ck_assert_int_eq(sample, 5);
}

/* Uniform values with the power of a sine peak at sqrt(3/2) times its amplitude. */
START_TEST(white_noise_is_uniform_about_0_up_to_its_peak)
{
    enum { BINS = 8, EACH = 2500 };
    static int32_t samples[BINS * EACH];
    const isine_noise white = {UINT64_MAX, RATE, ISINE_ONE / 2};
    double peak = (double)isine_noise_peak_q30(&white);
    ck_assert_double_eq_tol(peak * 0x1p-29, sqrt(1.5), 1e-5);
    isine_noise_render(&white, UINT64_C(1) << 40, samples, COUNT_OF(samples));
    double counts[BINS] = {0};
    for (size_t i = 0; i < COUNT_OF(samples); i++)
        counts[(size_t)((samples[i] / (peak + 1) + 1) * BINS / 2)]++;
    for (size_t bin = 0; bin < BINS; bin++)
        ck_assert_double_eq_tol(counts[bin], EACH, 5 * sqrt(EACH));
}

START_TEST(noise_and_dither_do_not_come_round_after_2_to_the_32_samples)
{
    int32_t noise[2][PERIOD];
    int32_t dither[2][PERIOD] = {{0}};
    for (uint64_t lap = 0; lap < 2; lap++) {
        isine_noise_render(&(isine_noise){0, RATE, ISINE_ONE}, lap << 32, noise[lap], PERIOD);
        isine_dither(dither[lap], PERIOD, 16, lap << 32, 0);
    }
    ck_assert_mem_ne(noise[0], noise[1], sizeof noise[0]);
    ck_assert_mem_ne(dither[0], dither[1], sizeof dither[0]);
}

START_TEST(each_kernel_has_its_name_and_the_best_is_the_widest)
{
    static const char *const names[] = {"portable", "avx2", "avx512", "neon", NULL};
    for (uint32_t kernel = 0; kernel < COUNT_OF(names); kernel++) {
        ck_assert_pstr_eq(isine_kernel_name((isine_kernel)kernel), names[kernel]);
        ck_assert(!isine_kernel_usable((isine_kernel)kernel) || kernel <= isine_kernel_best());
    }
}

void promises_tests(TCase *tests)
{
    tcase_add_test(tests, the_source_and_listed_harmonics_add_from_the_phase_given);
    tcase_add_test(tests, the_seed_starts_at_0_and_counts_up_by_frame);
    tcase_add_test(tests, a_mix_is_boosted_rounded_to_nearest_and_saturated);
    tcase_add_test(tests, white_noise_is_uniform_about_0_up_to_its_peak);
    tcase_add_test(tests, noise_and_dither_do_not_come_round_after_2_to_the_32_samples);
    tcase_add_test(tests, each_kernel_has_its_name_and_the_best_is_the_widest);
}
