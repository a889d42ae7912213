/* The lean bank beside the exact one, which bank.c holds to double precision. */
#include "tests/unit/suites.h"

#include "tests/unit/core/lean_bank.h"

enum { RATE = 8000, MANY = 4000, BLOCK = 1000, HOUR = 3600 * RATE };

static isine_partial exact_partials[MANY];
static isine_partial lean_partials[MANY];
static isine_target targets[MANY];
static isine_bank exact;
static isine_bank lean;

static void open_both(uint32_t capacity)
{
    isine_bank_init(&exact, isine_kernel_best(), exact_partials, capacity);
    lean_bank_init(&lean, isine_kernel_best(), lean_partials, capacity);
}

static void aim_both(uint32_t count, uint32_t samples)
{
    isine_bank_frame(&exact, targets, count, samples);
    lean_bank_frame(&lean, targets, count, samples);
}

static void compare(struct noise *noise, uint32_t samples)
{
    int32_t wanted[BLOCK];
    int32_t got[BLOCK];
    for (uint32_t done = 0; done < samples; done += BLOCK) {
        uint32_t count = samples - done < BLOCK ? samples - done : BLOCK;
        isine_bank_render(&exact, wanted, count);
        lean_bank_render(&lean, got, count);
        for (uint32_t i = 0; i < count; i++)
            noise_add(noise, got[i], wanted[i]);
    }
}

/* The amplitudes add up to `level` on average. */
static void draw_targets(uint64_t *seed, uint32_t count, double level)
{
    for (uint32_t i = 0; i < count; i++) {
        targets[i].step = random_next(seed) >> 1;
        targets[i].amplitude_q30 = (int32_t)random_below(seed, (uint64_t)(0x1p31 * level / count));
        targets[i].phase = (uint32_t)random_next(seed);
        targets[i].has_phase = random_below(seed, 2);
    }
}

#define MINUS_30_DBFS 0.0316

static const struct {
    uint32_t partials, frame;
    double level, decibels;
} mixes[] = {
    {1, 80, 0.5, 85},
    {8, 80, 0.5, 85},
    {80, 40, 0.5, 85},
    {8, 16, 0.5, 85},
    {8, 1000, 0.5, 85},
    {2, 100000, 0.5, 85},
    {1, 80, MINUS_30_DBFS, 85},
    {8, 80, MINUS_30_DBFS, 85},
    {80, 40, MINUS_30_DBFS, 85},
    {80, 1000, MINUS_30_DBFS, 85},
    {200, 80, MINUS_30_DBFS, 85},
    /* Beyond what it is meant for, as docs/evidence/accuracy.md says. */
    {8, 4, 0.5, 75},
};

START_TEST(it_stays_near_the_exact_bank)
{
    uint64_t seed = 21;
    struct noise noise = {0};
    open_both(mixes[_i].partials);
    for (uint32_t done = 0; done < 20000 + 2 * mixes[_i].frame; done += mixes[_i].frame) {
        draw_targets(&seed, mixes[_i].partials, mixes[_i].level);
        aim_both(mixes[_i].partials, mixes[_i].frame);
        compare(&noise, mixes[_i].frame);
    }
    ck_assert_double_ge(noise_decibels(noise), mixes[_i].decibels);
}

/* Equal harmonics in phase, whose errors are alike and so add up. The second pitch has a period of
 * 256 samples, so every sample falls where two lines of the table meet and they are least exact. */
static const struct {
    uint32_t millihertz;
    double level, decibels;
} buzzes[] = {
    {49000, 0.5, 85}, {49000, MINUS_30_DBFS, 85}, {49000, 0x1p-5, 85},
    {31250, 0.5, 82}, {31250, MINUS_30_DBFS, 82},
};

START_TEST(steady_harmonics_stay_near_the_exact_bank)
{
    for (uint32_t count = 1; count <= 80; count++) {
        struct noise noise = {0};
        open_both(count);
        for (uint32_t i = 0; i < count; i++)
            targets[i] =
                (isine_target){.step = isine_step((i + 1) * buzzes[_i].millihertz, RATE),
                               .amplitude_q30 = (int32_t)(buzzes[_i].level * ISINE_ONE / count)};
        aim_both(count, 0);
        compare(&noise, RATE);
        ck_assert_double_ge(noise_decibels(noise), buzzes[_i].decibels);
    }
}

/* Held, in one long glide, and in short frames that come early and late. */
static const uint32_t longest_frames[] = {0, HOUR, 400};

START_TEST(it_does_not_drift_in_an_hour)
{
    uint64_t seed = 22;
    uint32_t longest = longest_frames[_i];
    struct noise noise = {0};
    open_both(1);
    targets[0] = (isine_target){.step = isine_step(997001, RATE), .amplitude_q30 = ISINE_ONE / 2};
    aim_both(1, 0);
    for (uint32_t done = 0, pull = HOUR; done < HOUR; done += pull) {
        if (longest > 0) {
            targets[0].step = random_next(&seed) >> 1;
            aim_both(1, longest / 2 + random_below(&seed, longest / 2));
            pull = longest - random_below(&seed, 200);
        }
        compare(&noise, pull);
    }
    struct noise afterwards = {0};
    compare(&afterwards, RATE);
    ck_assert_double_ge(noise_decibels(noise), 85);
    ck_assert_double_ge(noise_decibels(afterwards), 85);
}

/* Frames that come early, on time and late, with births and deaths. */
static void play_randomly(int32_t *samples, uint32_t total, uint32_t longest_pull)
{
    uint64_t seed = 23;
    uint64_t pull_seed = 24;
    open_both(8);
    for (uint32_t done = 0; done < total;) {
        uint32_t length = random_below(&seed, 500);
        uint32_t end = done + length;
        uint32_t next_frame = done + random_below(&seed, 800);
        draw_targets(&seed, 8, 1 + random_below(&seed, 7)); /* so that the mix changes scale */
        lean_bank_frame(&lean, targets, random_below(&seed, 9), length);
        for (next_frame = next_frame < total ? next_frame : total; done < next_frame;) {
            uint32_t pull = 1 + random_below(&pull_seed, longest_pull);
            pull = pull < next_frame - done ? pull : next_frame - done;
            lean_bank_render(&lean, samples + done, pull);
            done += pull;
        }
        ck_assert_uint_eq(lean_bank_remaining(&lean), done < end ? end - done : 0);
    }
}

START_TEST(any_pull_size_gives_the_same_lean_samples)
{
    static int32_t single[50000];
    static int32_t mixed[50000];
    play_randomly(single, COUNT_OF(single), 1);
    play_randomly(mixed, COUNT_OF(mixed), 700);
    ck_assert_mem_eq(single, mixed, sizeof single);
}

static const uint32_t crowds[] = {1, 2, 3, 255, 256, MANY};

/* All in phase, and swinging between the largest amplitudes that a target can hold. */
START_TEST(the_sum_saturates_and_never_wraps)
{
    open_both(crowds[_i]);
    for (uint32_t frame = 0; frame < 8; frame++) {
        for (uint32_t i = 0; i < crowds[_i]; i++)
            targets[i] = (isine_target){.step = isine_step(1001000, RATE),
                                        .amplitude_q30 = frame % 2 ? INT32_MAX : INT32_MIN};
        aim_both(crowds[_i], frame * frame);
        struct noise noise = {0};
        compare(&noise, 200);
        ck_assert_double_ge(noise_decibels(noise), 40);
    }
}

/* The mix changes its scale as the sum of the amplitudes passes 4, 8 and 16 times full scale. */
START_TEST(a_swell_never_wraps)
{
    enum { CROWD = 9, LENGTH = 20000 };
    open_both(CROWD);
    for (uint32_t frame = 0; frame < 2; frame++) {
        for (uint32_t i = 0; i < CROWD; i++)
            targets[i] = (isine_target){.step = isine_step(2000000, RATE),
                                        .amplitude_q30 = frame == 0 ? INT32_MAX : 0};
        aim_both(CROWD, LENGTH);
        for (uint32_t done = 0; done < LENGTH; done += 50) {
            struct noise noise = {0};
            compare(&noise, 50);
            ck_assert_double_ge(noise_decibels(noise), 40);
        }
    }
}

START_TEST(silence_is_zero)
{
    int16_t samples[200];
    open_both(8);
    for (uint32_t i = 0; i < 8; i++)
        targets[i] = (isine_target){.step = isine_step(440000, RATE)};
    aim_both(8, 80);
    lean_bank_render_s16(&lean, samples, COUNT_OF(samples));
    ck_assert_mem_eq(samples, (int16_t[COUNT_OF(samples)]){0}, sizeof samples);
}

void lean_tests(TCase *tests)
{
    ADD_TABLE(tests, it_stays_near_the_exact_bank, mixes);
    ADD_TABLE(tests, steady_harmonics_stay_near_the_exact_bank, buzzes);
    ADD_TABLE(tests, it_does_not_drift_in_an_hour, longest_frames);
    tcase_add_test(tests, any_pull_size_gives_the_same_lean_samples);
    ADD_TABLE(tests, the_sum_saturates_and_never_wraps, crowds);
    tcase_add_test(tests, a_swell_never_wraps);
    tcase_add_test(tests, silence_is_zero);
}
