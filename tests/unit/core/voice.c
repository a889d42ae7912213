#include "tests/unit/suites.h"

enum { RATE = 16000, FRAME = 80, F0 = 125, PERIOD = RATE / F0, HARMONICS = 63 };

static const isine_formant vowel[] = {
    {730000, 90000}, {1090000, 110000}, {2440000, 170000}, {3700000, 400000}, {4700000, 500000}};
enum { GIVEN = 3 }; /* the voice supplies the other two */
static int32_t samples[2 * RATE];

/* Holds one state, with the pitch moving to `end_hertz`. */
static void speak(isine_speech speech, uint32_t end_hertz, uint32_t harmonics)
{
    static isine_partial partials[ISINE_VOICE_PARTIALS(HARMONICS)];
    uint32_t frames = COUNT_OF(samples) / FRAME;
    isine_voice voice;
    isine_voice_init(&voice, isine_kernel_best(), RATE, partials, ISINE_VOICE_PARTIALS(harmonics));
    speech.f0_millihertz = 1000 * F0;
    isine_voice_frame(&voice, &speech, 0);
    for (size_t frame = 0; frame < frames; frame++) {
        speech.f0_millihertz += 1000 * (end_hertz - F0) / frames;
        isine_voice_frame(&voice, &speech, FRAME);
        isine_bank_render(&voice.bank, &samples[frame * FRAME], FRAME);
    }
}

static double correlation_at(size_t lag)
{
    double sum = 0;
    for (size_t i = lag; i < COUNT_OF(samples); i++)
        sum += (double)samples[i] * samples[i - lag];
    return sum;
}

START_TEST(harmonics_follow_a_gliding_pitch)
{
    static const int32_t levels[] = {ISINE_ONE / 4, 0, ISINE_ONE / 8, ISINE_ONE / 2};
    /* The voice has room for three, so the fourth is left out. */
    speak((isine_speech){.voicing_q30 = ISINE_ONE, .harmonics_q30 = levels, .harmonic_count = 4},
          F0 + 100, 3);
    struct noise noise = {0};
    for (size_t i = 0; i < COUNT_OF(samples); i++) {
        double seconds = (double)i / RATE;
        double turns = F0 * seconds + 25 * seconds * seconds;
        noise_add(&noise, samples[i],
                  levels[0] * sine_of_turns(turns) + levels[2] * sine_of_turns(3 * turns));
    }
    ck_assert_double_ge(noise_decibels(noise), 100);
}

/* The formula of docs/voice-frames.md. */
static double envelope(double hertz)
{
    double level = 1 / hertz;
    for (size_t i = 0; i < COUNT_OF(vowel); i++) {
        double peak = vowel[i].millihertz / 1000.0;
        double half = vowel[i].bandwidth_millihertz / 2000.0;
        level *= (hertz * hertz + 5000.0 * 5000 + half * half) / hypot(hertz - peak, half) /
                 hypot(hertz + peak, half);
    }
    return level;
}

START_TEST(formants_shape_the_harmonics)
{
    speak((isine_speech){0, ISINE_ONE, vowel, GIVEN, ISINE_ONE / 2}, F0, HARMONICS);
    double total = 0;
    for (uint32_t h = 1; h <= HARMONICS; h++)
        total += envelope(h * F0);
    for (uint32_t h = 1; h <= HARMONICS; h++) {
        double amplitude = 0;
        for (uint32_t i = 0; i < PERIOD; i++)
            amplitude += samples[i] * sine_of_turns((double)h * i / PERIOD) * 2 / PERIOD;
        /* 0.1 dB, and the error of the glide's sine, in which the faintest harmonics drown. */
        double exact = 0x1p29 * envelope(h * F0) / total;
        ck_assert_double_eq_tol(amplitude, exact, 0.0116 * exact + 0x1p29 * 1e-6);
    }
}

START_TEST(a_whisper_keeps_the_power_and_loses_the_pitch)
{
    isine_speech speech = {0, ISINE_ONE, vowel, GIVEN, ISINE_ONE / 2};
    speak(speech, F0, HARMONICS);
    double voiced_power = correlation_at(0);
    ck_assert_double_gt(correlation_at(PERIOD) / voiced_power, 0.99);

    speech.voicing_q30 = 0;
    speak(speech, F0, HARMONICS);
    ck_assert_double_eq_tol(10 * log10(correlation_at(0) / voiced_power), 0, 0.5);
    ck_assert_double_lt(fabs(correlation_at(PERIOD)) / voiced_power, 0.15);
}

/* Under the sanitizers this is a test for overflow. */
START_TEST(extreme_frames_stay_within_their_amplitude)
{
    static const uint32_t extremes[] = {0, 1, 20000, 7999999, 8000000, UINT32_MAX};
    isine_partial partials[ISINE_VOICE_PARTIALS(8)];
    isine_voice voice;
    uint64_t seed = 7;
    int32_t peak = 0;
    isine_voice_init(&voice, isine_kernel_best(), RATE, partials, COUNT_OF(partials));
    for (uint32_t trial = 0; trial < 2000; trial++) {
        isine_formant formant = {extremes[trial % 6], extremes[trial / 6 % 6]};
        isine_speech speech = {extremes[random_below(&seed, 6)], ISINE_ONE, &formant, 1,
                               ISINE_ONE / 2};
        isine_voice_frame(&voice, &speech, FRAME);
        isine_bank_render(&voice.bank, samples, FRAME);
        for (size_t i = 0; i < FRAME; i++)
            peak = samples[i] > peak ? samples[i] : peak;
    }
    ck_assert_double_eq_tol(peak * 0x1p-30, 0.4, 0.1001);
}

void voice_tests(TCase *tests)
{
    tcase_add_test(tests, harmonics_follow_a_gliding_pitch);
    tcase_add_test(tests, formants_shape_the_harmonics);
    tcase_add_test(tests, a_whisper_keeps_the_power_and_loses_the_pitch);
    tcase_add_test(tests, extreme_frames_stay_within_their_amplitude);
}
