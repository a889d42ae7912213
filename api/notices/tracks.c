#include "api/notices/tracks.h"

#include <math.h>

#define HEARD_SHIFT 0.003 /* five cents */
#define ONE_WAY 0.9       /* the mean offset, as a part of its mean magnitude */
#define NOTABLE_SHARE 0.1
enum { LEAST_SPANS = 8 };

void bends_add_span(struct bends *bends, double weight, double hertz, double offset_hertz)
{
    struct track_bend *track = &bends->current;
    track->spans++;
    track->weight += weight;
    track->hertz += weight * hertz;
    track->offset_hertz += weight * offset_hertz;
    track->offset_magnitude += weight * fabs(offset_hertz);
}

static bool is_bent(const struct track_bend *track)
{
    double shift = fabs(track->offset_hertz);
    return track->spans >= LEAST_SPANS && shift > HEARD_SHIFT * track->hertz &&
           shift > ONE_WAY * track->offset_magnitude;
}

void bends_end_track(struct bends *bends)
{
    const struct track_bend *track = &bends->current;
    bends->weight += track->weight;
    if (is_bent(track)) {
        bends->bent_weight += track->weight;
        if (track->weight > bends->heaviest.weight)
            bends->heaviest = *track;
    }
    bends->current = (struct track_bend){0};
}

void bends_review(struct task *task, const struct bends *bends)
{
    const struct track_bend *track = &bends->heaviest;
    if (bends->bent_weight > NOTABLE_SHARE * bends->weight)
        notify(task,
               "phases: reaching them makes a track of %.5g Hz play at %.5g Hz; phases=ignore "
               "plays the stated frequencies",
               track->hertz / track->weight, (track->hertz + track->offset_hertz) / track->weight);
}
