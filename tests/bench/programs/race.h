/* Times contenders in turns, and prints "race,contender,nanoseconds,decibels" for each. */
#ifndef TESTS_BENCH_PROGRAMS_RACE_H
#define TESTS_BENCH_PROGRAMS_RACE_H

#include <isine.h>

#include "tests/bench/programs/peers.h"

struct contender {
    const char *name;
    isine_kernel kernel; /* that it needs, or that it is */
    bool is_ours;
    tone_fn *tone;
    bank_fn *bank;
};

struct race {
    const char *name;
    bool needs_bank;

    /* Has a contender make all of `output`, which is `units` of work. */
    void (*run)(const struct race *race, const struct contender *contender);
    double units;

    /* The output of every timed run is compared with this, so none can be optimised away. */
    const double *exact;
    const int16_t *output;
    size_t samples;
};

void race_run(const struct race *race);

void race_tones(void);
void race_banks(void);

#endif
