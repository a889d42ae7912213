/* For files that mark where each steady partial begins and ends, as SDIF's chord sequences do. */
#ifndef API_READERS_TRACKS_SDIF_MARKS_H
#define API_READERS_TRACKS_SDIF_MARKS_H

#include "api/readers/tracks/rows.h"

/* In the order in which those of one frame apply, so that an id can end and begin again there. */
enum mark_role { MARK_END, MARK_BEGIN, MARK_VALUES };

struct mark {
    enum mark_role role;
    struct row row; /* only MARK_VALUES has more of a point than its time */
};

struct marks {
    struct mark *items;
    size_t count;
};

bool marks_add(struct task *task, struct marks *marks, const struct mark *mark);

/* A partial that is never ended lasts until `last_seconds`. Errors name a byte. */
bool marks_to_points(struct marks *marks, double last_seconds, struct points *points);

#endif
