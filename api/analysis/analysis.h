/* From a recording to the JSON tracks that /partials plays. docs/analysis.md gives the method. */
#ifndef API_ANALYSIS_H
#define API_ANALYSIS_H

#include "api/base/bytes.h"

/* At most `partials` sound at once. The JSON is in the task's memory. */
bool analyze(struct task *task, struct bytes file, uint32_t partials, struct bytes *json);

#endif
