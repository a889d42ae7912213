/* The three ways to write the steps of a sequence. */
#ifndef API_SEQUENCE_H
#define API_SEQUENCE_H

#include "api/fields/table.h"
#include "api/score/steps.h"

/* What the readers of steps share. */
struct sequence {
    struct task *task;
    const struct score *score;
    struct steps steps;
    double amplitude; /* these two are for steps that have none of their own */
    uint8_t channel;
};

/* Adds one step, from the fields of a tone. */
bool add_tone(struct sequence *sequence, const struct values *tone);

/* A byte or two of text makes a tone, which costs hundreds, so their number has a bound. */
bool check_tone_count(const struct sequence *sequence, const char *field);

/* These take the fields of the sequence. */
bool add_dtmf(struct sequence *sequence, const struct values *values);
bool add_indication(struct sequence *sequence, const struct values *values);

#endif
