/* Tracks of breakpoints, and how they become a score. Every reader of track files feeds this. */
#ifndef API_READERS_TRACKS_POINTS_H
#define API_READERS_TRACKS_POINTS_H

#include "api/notices/notices.h"

/* Amplitudes may pass 1, as they do in files whose unit is a sample code; gain brings them back. */
#define MAX_POINT_AMPLITUDE 1e6
#define MAX_POINT_HERTZ 1e6
#define MAX_POINT_SECONDS 1e15
#define MAX_POINT_DEGREES 1e15

struct point {
    double seconds;
    double hertz;
    double amplitude;
    double turns; /* the sine's phase */
    bool has_phase;
};

/* What to do with the phases of the points after a track's first, in the order of the field's
 * words. Auto keeps them, unless the reader of the file finds that they mean nothing. */
enum phases { PHASES_AUTO, PHASES_KEEP, PHASES_IGNORE };

struct points {
    struct task *task;
    struct score *score;
    double speed;
    double pitch;
    enum phases phases;
    uint8_t default_channel;
    const struct path *path; /* the field to blame for the length */

    /* Private. */
    struct track_tally tally;
    double latest_seconds;
    uint8_t channel;
    size_t track_length; /* in points, so far */
    struct point last;   /* its turns are those that the track really has there */
    uint64_t last_sample;
    uint64_t sounding_until; /* where the newest sound ends, if the next may share its track */
};

/* Stated phases hold only at the speed and pitch at which they were measured. */
static inline bool points_are_stretched(const struct points *points)
{
    return points->speed != 1 || points->pitch != 1;
}

/* Starts a track. ALL_CHANNELS means the default one. */
void points_begin_track(struct points *points, uint8_t channel);

/* What is wrong with a point as the next of its track, or NULL. The reader knows where it is. */
const char *points_check(const struct points *points, const struct point *point);

/* Adds a point that has passed the check. */
bool points_add(struct points *points, const struct point *point);

/* Sets the length of the score, and refuses none. Adds notices about what will not be heard. */
bool points_end(struct points *points);

#endif
