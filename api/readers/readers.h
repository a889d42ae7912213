/* One reader for each kind of request. Each fills in a score that has been begun. */
#ifndef API_READERS_READERS_H
#define API_READERS_READERS_H

#include "api/base/bytes.h"
#include "api/fields/request_fields.h"
#include "api/readers/tracks/points.h"

enum { NAME_SIZE = 64 };

struct track_file {
    struct bytes bytes; /* of a binary format */
    const char *text;   /* of the others, decoded */
};

typedef bool track_file_reader(struct points *points, struct track_file *file);

struct reading {
    const struct field_set *values;

    /* For a body that is a track file rather than fields. */
    track_file_reader *read_file;
    struct track_file file;

    struct score *score;
    char name[NAME_SIZE]; /* for a download, without the extension; safe in a header */
};

bool read_tone(struct task *task, struct reading *reading);
bool read_sequence(struct task *task, struct reading *reading);
bool read_partials(struct task *task, struct reading *reading);
bool read_voice(struct task *task, struct reading *reading);

#endif
