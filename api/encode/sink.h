/* A file for libsndfile to write that exists only as the bytes not yet sent. */
#ifndef API_SINK_H
#define API_SINK_H

#include <sndfile.h>

#include "api/base/bytes.h"

struct sink {
    struct task *task;

    /* What has been written at the end of the file. The owner empties it as it sends. A rewrite of
     * earlier bytes is accepted and dropped, since they may be gone. */
    struct bytes queue;

    /* Or, if this is set, only the first head_size bytes of the file are kept, here. */
    char *head;
    size_t head_size;

    sf_count_t position;
    sf_count_t length;
};

/* Sets the task's problem on failure. The sink must stay where it is until the file is closed. */
SNDFILE *sink_open(struct sink *sink, SF_INFO info);

/* libsndfile changes process-wide state when it opens a file, and at Ogg's first write. */
void sndfile_lock(void);
void sndfile_unlock(void);

/* Always false. */
bool sndfile_failed(struct task *task, SNDFILE *file);

#endif
