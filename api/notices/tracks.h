/* Reaching a stated phase moves the frequency a little. Measured phases move it either way, and
 * phases that do not belong to the frequencies move it one way throughout: a wrong pitch. */
#ifndef API_NOTICES_TRACKS_H
#define API_NOTICES_TRACKS_H

#include "api/base/task.h"

/* Sums over the spans of one track. Those of hertz are weighted. */
struct track_bend {
    size_t spans;
    double weight;
    double hertz;
    double offset_hertz;
    double offset_magnitude;
};

struct bends {
    struct track_bend current;
    struct track_bend heaviest; /* of the tracks that are bent */
    double bent_weight;
    double weight;
};

/* `weight` is the span's amplitude times its length. */
void bends_add_span(struct bends *bends, double weight, double hertz, double offset_hertz);
void bends_end_track(struct bends *bends);

/* Adds a notice if a notable part of the sound is bent. */
void bends_review(struct task *task, const struct bends *bends);

#endif
