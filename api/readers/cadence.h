/* What the readers of steps share: the list that they write, and its bound. */
#ifndef API_CADENCE_H
#define API_CADENCE_H

#include "api/fields/table.h"
#include "api/score/steps.h"

struct sequence {
    struct task *task;
    const struct score *score;
    struct steps steps;
    double amplitude; /* these two are for steps that have none of their own */
    uint8_t channel;
};

/* A byte or two of text makes a tone, which costs hundreds, so their number has a bound. */
bool check_tone_count(const struct sequence *sequence, const char *field);

#endif
