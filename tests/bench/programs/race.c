#include "tests/bench/programs/race.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "server/system.h"

static const struct contender contenders[] = {
    {"isine avx512", ISINE_KERNEL_AVX512, true},
    {"libmvec avx512", ISINE_KERNEL_AVX512, false, tone_libmvec_avx512, bank_libmvec_avx512},
    {"SLEEF avx512", ISINE_KERNEL_AVX512, false, tone_sleef_avx512, bank_sleef_avx512},
    {"isine avx2", ISINE_KERNEL_AVX2, true},
    {"libmvec avx2", ISINE_KERNEL_AVX2, false, tone_libmvec_avx2, bank_libmvec_avx2},
    {"SLEEF avx2", ISINE_KERNEL_AVX2, false, tone_sleef_avx2, bank_sleef_avx2},
    {"isine portable", ISINE_KERNEL_PORTABLE, true},
    {"libm sin", .tone = tone_libm},
    {"VOLK rotator", .tone = tone_volk},
    {"liquid-dsp", .tone = tone_liquid},
    {"spandsp", .tone = tone_spandsp},
    {"memset", .tone = tone_memset},
};

enum { CONTENDERS = sizeof contenders / sizeof *contenders, ROUNDS = 41 };

#define TURN_SECONDS 0.004

static int ascending(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double decibels(const struct race *race)
{
    double signal = 0;
    double error = 0;
    for (size_t i = 0; i < race->samples; i++) {
        signal += race->exact[i] * race->exact[i];
        error += pow(race->output[i] - race->exact[i], 2);
    }
    return 10 * log10(signal / error);
}

static double take_turn(const struct race *race, const struct contender *contender)
{
    race->run(race, contender); /* to warm the caches */
    double start = now();
    uint32_t runs = 0;
    for (; now() - start < TURN_SECONDS; runs++)
        race->run(race, contender);
    return (now() - start) * 1e9 / runs / race->units;
}

void race_run(const struct race *race)
{
    struct entry {
        const struct contender *contender;
        double worst_decibels;
        double times[ROUNDS];
    } entries[CONTENDERS];
    struct entry *end = entries;
    for (const struct contender *each = contenders; each < contenders + CONTENDERS; each++)
        if (isine_kernel_usable(each->kernel) && (each->is_ours || each->bank || !race->needs_bank))
            *end++ = (struct entry){each, INFINITY};

    for (size_t round = 0; round < ROUNDS; round++) {
        for (struct entry *entry = entries; entry < end; entry++) {
            entry->times[round] = take_turn(race, entry->contender);
            entry->worst_decibels = fmin(entry->worst_decibels, decibels(race));
        }
    }
    for (struct entry *entry = entries; entry < end; entry++) {
        qsort(entry->times, ROUNDS, sizeof(double), ascending);
        printf("%s,%s,%.4f,%.1f\n", race->name, entry->contender->name, entry->times[ROUNDS / 2],
               entry->worst_decibels);
    }
}

int main(void)
{
    race_tones();
    race_banks();
    return 0;
}
