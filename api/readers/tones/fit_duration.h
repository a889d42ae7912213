/* Playing a list of steps for a given duration. */
#ifndef API_READERS_TONES_FIT_DURATION_H
#define API_READERS_TONES_FIT_DURATION_H

#include "api/readers/tones/step_builder.h"

#define NO_LOOP SIZE_MAX

/* A few bytes can ask for a loop to be written out at length, and a short request must be quick to
 * read. So what that makes is bounded. */
enum { MAX_UNROLLED_TONES = 20000 };

/* Cuts the steps to `seconds`, or fills that time by repeating those from `loop_begin` on, or with
 * silence for NO_LOOP. Unless `may_loop`, the score's one loop is left free for `repeat`. */
bool play_for(struct sequence *sequence, size_t loop_begin, double seconds, bool may_loop);

#endif
