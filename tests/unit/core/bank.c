#include "tests/unit/suites.h"

enum { RATE = 16000, FRAME = 160, FRAMES = 200, MANY = 4000 };

static isine_partial partials[MANY];
static isine_target targets[MANY];

static isine_bank open_bank(uint32_t capacity)
{
    isine_bank bank;
    isine_bank_init(&bank, isine_kernel_best(), partials, capacity);
    return bank;
}

static isine_target random_target(uint64_t *seed, uint32_t count)
{
    isine_target target;
    target.step = isine_step(100000 + random_below(seed, 7000000), RATE);
    target.amplitude_q30 = (int32_t)random_below(seed, ISINE_ONE / count);
    target.phase = (uint32_t)random_next(seed);
    target.has_phase = random_below(seed, 2);
    return target;
}

/* Adds one frame of a partial in double precision, and returns the turns at which it ends. */
static double add_exact(double *sum, double turns, const isine_target *from, const isine_target *to)
{
    double first = (double)from->step * 0x1p-64;
    double rise = (double)to->step * 0x1p-64 - first;
    double arrival = turns + (first + rise / 2) * FRAME;
    double miss = to->has_phase ? remainder(to->phase * 0x1p-32 - arrival, 1) : 0;
    for (uint32_t k = 0; k < FRAME; k++) {
        double part = (double)k / FRAME;
        double amplitude = from->amplitude_q30 + (to->amplitude_q30 - from->amplitude_q30) * part;
        sum[k] += amplitude * sine_of_turns(turns + (first + rise * part / 2) * k + miss * part);
    }
    return remainder(arrival + miss, 1);
}

static const uint32_t sizes[] = {3, 80, 1000};

START_TEST(glides_match_double_precision)
{
    static double turns[MANY];
    uint32_t count = sizes[_i];
    uint64_t seed = 4;
    isine_bank bank = open_bank(count);
    for (uint32_t i = 0; i < count; i++) {
        targets[i] = random_target(&seed, count);
        turns[i] = targets[i].has_phase ? targets[i].phase * 0x1p-32 : 0;
    }
    isine_bank_frame(&bank, targets, count, 0);

    struct noise noise = {0};
    for (uint32_t frame = 0; frame < FRAMES; frame++) {
        double exact[FRAME] = {0};
        int32_t samples[FRAME];
        for (uint32_t i = 0; i < count; i++) {
            isine_target from = targets[i];
            targets[i] = random_target(&seed, count);
            turns[i] = add_exact(exact, turns[i], &from, &targets[i]);
        }
        isine_bank_frame(&bank, targets, count, FRAME);
        isine_bank_render(&bank, samples, FRAME);
        for (uint32_t k = 0; k < FRAME; k++)
            noise_add(&noise, samples[k], exact[k]);
    }
    ck_assert_double_ge(noise_decibels(noise), 100);
}

/* Frames that come early, on time and late, with births and deaths. */
static void play_randomly(int16_t *samples, uint32_t total, uint32_t longest_pull)
{
    uint64_t seed = 5;
    uint64_t pull_seed = 6;
    isine_bank bank = open_bank(8);
    for (uint32_t done = 0; done < total;) {
        uint32_t count = random_below(&seed, 9);
        for (uint32_t i = 0; i < count; i++)
            targets[i] = random_below(&seed, 4) ? random_target(&seed, 8) : (isine_target){0};
        isine_bank_frame(&bank, targets, count, random_below(&seed, 900));
        uint32_t next_frame = done + random_below(&seed, 1200);
        for (next_frame = next_frame < total ? next_frame : total; done < next_frame;) {
            uint32_t pull = 1 + random_below(&pull_seed, longest_pull);
            pull = pull < next_frame - done ? pull : next_frame - done;
            isine_bank_render_s16(&bank, samples + done, pull);
            done += pull;
        }
    }
}

START_TEST(any_pull_size_gives_the_same_samples)
{
    static int16_t single[50000];
    static int16_t mixed[50000];
    play_randomly(single, COUNT_OF(single), 1);
    play_randomly(mixed, COUNT_OF(mixed), 700);
    ck_assert_mem_eq(single, mixed, sizeof single);
}

/* It fades in at its own frequency, arrives on its phase, holds, and fades out. */
START_TEST(birth_and_death_are_plain_fades)
{
    int32_t samples[4 * FRAME];
    isine_bank bank = open_bank(1);
    isine_target tone = {isine_step(333000, RATE), ISINE_ONE / 2, UINT32_C(1) << 30, true};
    isine_bank_frame(&bank, &tone, 1, FRAME);
    ck_assert_uint_eq(isine_bank_remaining(&bank), FRAME);
    isine_bank_render(&bank, samples, 2 * (size_t)FRAME);
    ck_assert_uint_eq(isine_bank_remaining(&bank), 0);
    isine_bank_frame(&bank, NULL, 0, FRAME);
    isine_bank_render(&bank, &samples[2 * (size_t)FRAME], 2 * (size_t)FRAME);

    struct noise noise = {0};
    for (int32_t k = 0; k < 4 * FRAME; k++) {
        double level = fmax(0, fmin(1, fmin((double)k / FRAME, 3 - (double)k / FRAME)));
        noise_add(&noise, samples[k],
                  0x1p29 * level * sine_of_turns(0.25 + 333.0 * (k - FRAME) / RATE));
    }
    ck_assert_double_ge(noise_decibels(noise), 100);
}

/* Thousands at full scale, of which all but one cancel, and then none do. */
START_TEST(only_the_sum_saturates)
{
    isine_bank bank = open_bank(MANY);
    int16_t samples[4];
    for (uint32_t i = 0; i < MANY; i++)
        targets[i] =
            (isine_target){UINT64_C(1) << 62, i < MANY / 2 ? ISINE_ONE : -ISINE_ONE, 0, true};
    targets[0].amplitude_q30 += ISINE_ONE / 4;
    isine_bank_frame(&bank, targets, MANY, 0);
    isine_bank_render_s16(&bank, samples, 4);
    ck_assert_mem_eq(samples, ((int16_t[]){0, 8192, 0, -8192}), sizeof samples);

    isine_bank_frame(&bank, targets, MANY / 2, 0);
    isine_bank_render_s16(&bank, samples, 4);
    ck_assert_int_eq(samples[1], INT16_MAX);
    ck_assert_int_eq(samples[3], INT16_MIN);
}

START_TEST(what_would_alias_or_not_fit_is_refused)
{
    isine_bank bank = open_bank(1);
    int32_t samples[FRAME];
    targets[0] = (isine_target){isine_step(9000000, RATE), ISINE_ONE};
    ck_assert(!isine_bank_frame(&bank, targets, 2, 0));
    ck_assert(isine_bank_frame(&bank, targets, 1, 0));
    isine_bank_render(&bank, samples, FRAME);
    ck_assert_mem_eq(samples, (int32_t[FRAME]){0}, sizeof samples);
}

START_TEST(half_a_turn_is_the_first_step_that_is_off)
{
    for (uint64_t below = 0; below < 2; below++) {
        isine_bank bank = open_bank(1);
        int16_t samples[2];
        targets[0] = (isine_target){.step = (UINT64_C(1) << 63) - below,
                                    .amplitude_q30 = ISINE_ONE / 2,
                                    .phase = UINT32_C(1) << 30,
                                    .has_phase = true};
        ck_assert(isine_bank_frame(&bank, targets, 1, 0));
        isine_bank_render_s16(&bank, samples, 2);
        ck_assert_int_eq(samples[0], below ? 16384 : 0);
    }
}

void bank_tests(TCase *tests)
{
    ADD_TABLE(tests, glides_match_double_precision, sizes);
    tcase_add_test(tests, any_pull_size_gives_the_same_samples);
    tcase_add_test(tests, birth_and_death_are_plain_fades);
    tcase_add_test(tests, only_the_sum_saturates);
    tcase_add_test(tests, what_would_alias_or_not_fit_is_refused);
    tcase_add_test(tests, half_a_turn_is_the_first_step_that_is_off);
}
