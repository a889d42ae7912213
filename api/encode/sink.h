/* A file for libsndfile to write, whose bytes go straight to whoever is reading it. */
#ifndef API_ENCODE_SINK_H
#define API_ENCODE_SINK_H

#include <sndfile.h>

#include "api/base/bytes.h"

/* The part of a reader's buffer that has yet to be filled. */
struct window {
    char *next;
    size_t room;
};

/* Copies as much as fits, and returns how much that was. */
size_t window_fill(struct window *window, const char *data, size_t size);

struct sink {
    struct task *task;

    /* Bytes written at the end of the file go to the window, and those that do not fit wait in the
     * queue. A rewrite of earlier bytes is accepted and dropped, since they may be gone. */
    struct window window;
    struct bytes queue;
    size_t taken; /* from the front of the queue */

    /* Or, if this is set, only the first head_size bytes of the file are kept, here. */
    char *head;
    size_t head_size;

    sf_count_t position;
    sf_count_t length;
};

/* Sets the task's problem on failure. The sink must stay where it is until the file is closed. */
SNDFILE *sink_open(struct sink *sink, SF_INFO info);

/* Moves what is queued into the window, as far as it fits. */
void sink_drain(struct sink *sink);

/* Forgets what is queued. */
void sink_clear(struct sink *sink);

/* libsndfile changes process-wide state when it opens a file, and at Ogg's first write. */
void sndfile_lock(void);
void sndfile_unlock(void);

/* Always false. */
bool sndfile_failed(struct task *task, SNDFILE *file);

#endif
