/* What the extension of a file name or a route says about the audio that is wanted. */
#ifndef API_FIELDS_EXTENSION_H
#define API_FIELDS_EXTENSION_H

#include "api/fields/request_fields.h"

/* The members are values of the fields of the same names, as a user would write them. */
struct extension {
    const char *name;     /* without the dot */
    const char *format;   /* NULL for a kind of audio that we do not write */
    const char *encoding; /* these two are for telephony files, which have no header to say */
    const char *sample_rate;
};

/* Ends with one that has no name. */
extern const struct extension extensions[];

/* Ignores letter case. NULL if the name says nothing about audio. */
const struct extension *extension_find(const char *name);

/* Supplies the fields that the request has left out. Call it before field_set_end(). A request that
 * gives another format, or any encoding, keeps the ordinary defaults. */
bool extension_apply(struct task *task, const struct extension *extension,
                     struct field_set *values);

#endif
