/* From a recording to the JSON tracks that /partials plays. docs/analysis.md gives the method. */
#ifndef API_ANALYSIS_ANALYSIS_H
#define API_ANALYSIS_ANALYSIS_H

#include "api/base/bytes.h"

struct analysis_options {
    uint32_t partials; /* the most that sound at once */
    uint32_t channel;  /* from 1, or 0 for the mean of them all */
};

/* The JSON is in the task's memory. */
bool analyze(struct task *task, struct bytes file, struct analysis_options options,
             struct bytes *json);

#endif
