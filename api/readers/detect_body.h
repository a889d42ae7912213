/* Telling what a body is from its content, since its declared type is so often wrong. */
#ifndef API_READERS_DETECT_BODY_H
#define API_READERS_DETECT_BODY_H

#include "api/readers/readers.h"

/* Adds the fields of JSON or a form to `values`, or notes a track file in `reading`. */
bool read_body(struct task *task, struct bytes body, struct field_set *values,
               struct reading *reading);

#endif
