/* From a request for audio to its score. Both doors, HTTP and the command line, come in here. */
#ifndef API_REQUEST_H
#define API_REQUEST_H

#include "api/cost/cost.h"
#include "api/fields/extension.h"
#include "api/readers/readers.h"

/* A route and the command of the same name. */
struct kind {
    const char *name;
    const char *summary;
    uint32_t scope;
    bool is_large; /* its input is too large for a query, so it has no GET */
    bool (*read)(struct task *task, struct reading *reading);
    /* In place of read_body(), for a kind whose body never holds fields. */
    bool (*open)(struct task *task, struct bytes body, struct field_set *values,
                 struct reading *reading);
};

/* Ends with one that has no name. */
extern const struct kind kinds[];

const struct kind *kind_find(const char *name);

struct audio {
    struct output output;
    struct score score;
    struct cost cost;
    bool has_gain; /* its kind has the field */
    bool is_gain_auto;
    double gain;
    char name[NAME_SIZE];
};

/* `body` is JSON, a form or a track file, and may be empty; `overrides` is from a query or flags.
 * `extension` is that of the file or the route, which supplies defaults, or NULL. Checks every
 * field and limit, and then releases the task's scratch memory. */
bool audio_read(struct task *task, const struct kind *kind, const struct extension *extension,
                struct bytes body, const cJSON *overrides, struct audio *audio);

/* A number that is the same whenever the bytes are. It covers the score rather than the request, so
 * "A4" and 440 agree, and this release's source, so it changes when the samples might. It is no
 * defence against a deliberate collision. */
uint64_t audio_etag(const struct audio *audio);

#endif
