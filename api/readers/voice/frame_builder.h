/* From the frames of a voice to its score, whether they came as JSON or in files. */
#ifndef API_READERS_VOICE_FRAME_BUILDER_H
#define API_READERS_VOICE_FRAME_BUILDER_H

#include "api/readers/readers.h"

#define LOWEST_F0 20.0

/* The c0 of digital silence can be very low. That of full scale is 10.4. */
#define LOWEST_C0 (-1000.0)
#define HIGHEST_C0 32.0

enum { MAX_COEFFICIENTS = ISINE_MAX_ORDER + 1 };

/* A frame as it was written, after `speed` and `pitch`. */
struct spoken {
    struct voice_frame frame;
    double seconds;
    double f0;   /* 0 if it is unvoiced, or silent and leaves it out */
    double peak; /* the most that its formants or harmonics can add up to */
};

struct utterance {
    struct task *task;
    const struct field_set *values; /* of the request */
    struct score *score;
    struct spoken *spoken; /* all zero, for the reader to fill in */
    size_t count;
};

/* Reads the request's bands, and makes room for `count` frames. */
bool utterance_begin(struct task *task, const struct reading *reading, size_t count,
                     struct utterance *utterance);

/* These apply `speed` and `pitch`, and check the result. */
bool spoken_set_seconds(const struct utterance *utterance, double seconds, const struct path *path,
                        struct spoken *spoken);
bool spoken_set_f0(const struct utterance *utterance, double hertz, const struct path *path,
                   struct spoken *spoken);

/* Takes from 1 to MAX_COEFFICIENTS finite values, and an amplitude above 0. */
bool spoken_set_cepstrum(struct task *task, const double *coefficients, uint32_t count,
                         double amplitude, const struct path *path, struct spoken *spoken);

/* Adds the frames to the score. `path` is the field that they came from. */
bool utterance_end(const struct utterance *utterance, const struct path *path);

#endif
