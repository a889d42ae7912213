/* What makes a sound more than a sine. Few sounds have any of it, so a score keeps it apart. */
#ifndef API_TIMBRE_H
#define API_TIMBRE_H

#include <stdbool.h>
#include <stdint.h>

/* All zeros is a plain sine. Modulation and decay count their time from the start of the sound. */
struct timbre {
    double decay_seconds; /* in which the level falls by 60 dB; 0 for never */
    double am_hertz;
    double am_depth;
};

bool timbre_equals(const struct timbre *a, const struct timbre *b);

#endif
