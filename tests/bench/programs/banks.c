/* A bank of partials that glide to new targets every 10 ms. The unit is a partial-sample. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "tests/bench/programs/race.h"
#include "tests/unit/random.h"

enum { FRAMES = 25, MOST_PARTIALS = 800 };

/* The same targets in each contender's own form. Row 0 is where the partials start. */
static isine_target our_targets[FRAMES + 1][MOST_PARTIALS];
static struct float_partial their_targets[FRAMES + 1][MOST_PARTIALS];
static uint32_t partial_count;

static _Alignas(64) int16_t output[FRAMES * LONGEST_FRAME];

static void run_ours(isine_kernel kernel, uint32_t frame)
{
    static isine_partial partials[MOST_PARTIALS];
    isine_bank bank;
    isine_bank_init(&bank, kernel, partials, partial_count);
    isine_bank_frame(&bank, our_targets[0], partial_count, 0);
    for (size_t i = 0; i < FRAMES; i++) {
        isine_bank_frame(&bank, our_targets[i + 1], partial_count, frame);
        isine_bank_render_s16(&bank, &output[i * frame], frame);
    }
}

static void run(const struct race *race, const struct contender *contender)
{
    static struct float_partial partials[MOST_PARTIALS];
    size_t frame = race->samples / FRAMES;
    if (contender->is_ours) {
        run_ours(contender->kernel, (uint32_t)frame);
        return;
    }
    memcpy(partials, their_targets[0], partial_count * sizeof *partials);
    for (size_t i = 0; i < FRAMES; i++)
        contender->bank(partials, their_targets[i + 1], partial_count, &output[i * frame], frame);
}

/* Like speech: spread up to 7.5 kHz, each wandering by a few percent. */
static void make_targets(uint32_t rate)
{
    uint64_t seed = 12;
    for (size_t i = 0; i <= FRAMES; i++) {
        for (uint32_t p = 0; p < partial_count; p++) {
            uint32_t millihertz =
                (p + 1) * (7500000 / partial_count) / 1000 * (950 + random_below(&seed, 100));
            float amplitude = (float)(random_below(&seed, 1000) / 1000.0 / fmax(partial_count, 8));
            our_targets[i][p] =
                (isine_target){isine_step(millihertz, rate), (int32_t)(amplitude * 0x1p30F)};
            their_targets[i][p] = (struct float_partial){0, millihertz / 1000.0 / rate, amplitude};
        }
    }
}

static void add_exact(double *exact, uint32_t partial, size_t frame)
{
    double turns = 0;
    for (size_t i = 0; i < FRAMES; i++) {
        const struct float_partial *from = &their_targets[i][partial];
        const struct float_partial *to = &their_targets[i + 1][partial];
        for (size_t k = 0; k < frame; k++) {
            double part = (double)k / (double)frame;
            double phase = turns + (from->step + (to->step - from->step) * part / 2) * (double)k;
            *exact++ += 32768 * (from->amplitude + (to->amplitude - from->amplitude) * part) *
                        sin(2 * M_PI * phase);
        }
        turns += (from->step + to->step) / 2 * (double)frame;
    }
}

static void race_bank(uint32_t partials, uint32_t rate)
{
    static double exact[FRAMES * LONGEST_FRAME];
    size_t samples = (size_t)FRAMES * rate / 100;
    partial_count = partials;
    make_targets(rate);
    memset(exact, 0, sizeof exact);
    for (uint32_t p = 0; p < partials; p++)
        add_exact(exact, p, rate / 100);

    char name[32];
    snprintf(name, sizeof name, "bank %u %u", (unsigned)partials, (unsigned)rate);
    struct race race = {name, true, run, (double)(samples * partials), exact, output, samples};
    race_run(&race);
}

void race_banks(void)
{
    race_bank(80, 16000);
    race_bank(80, 48000);
    race_bank(8, 48000);
    race_bank(MOST_PARTIALS, 48000);
}
