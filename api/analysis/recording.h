/* A recording, from any file that libsndfile reads. */
#ifndef API_RECORDING_H
#define API_RECORDING_H

#include "api/base/bytes.h"

struct recording {
    float *samples; /* the mean of the channels */
    size_t count;
    uint32_t sample_rate;
};

/* From memory, so that a pipe is as good as a file even for formats that seek. */
bool recording_read(struct task *task, struct bytes file, struct recording *recording);

#endif
