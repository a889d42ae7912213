/* What a request will cost, all told: its work, and the dither, conversion and codec after it. */
#ifndef API_COST_LIMITS_H
#define API_COST_LIMITS_H

#include "api/request.h"

/* An estimate, on the high side, for one core of the machine that docs/performance.md describes.
 * It depends only on the request and the kernel, so replicas agree on it. */
double audio_cpu_seconds(const struct audio *audio, isine_kernel kernel);

/* Refuses what is estimated to pass the task's limit. */
bool audio_check_cpu(struct task *task, const struct audio *audio);

#endif
