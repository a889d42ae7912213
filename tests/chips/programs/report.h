/* Counting a job, and printing its line. */
#ifndef TESTS_CHIPS_PROGRAMS_REPORT_H
#define TESTS_CHIPS_PROGRAMS_REPORT_H

#include "tests/chips/programs/workload.h"

struct tally {
    uint32_t checksum;
    uint32_t instructions;
};

#define COUNTED(tally, call)                                                                       \
    do {                                                                                           \
        uint32_t before = platform_instructions();                                                 \
        call;                                                                                      \
        (tally)->instructions += platform_instructions() - before;                                 \
    } while (0)

/* `run` returns how many samples, or partial-samples, it counted. */
void report(const char *name, uint32_t (*run)(struct tally *tally));

#endif
