/* All the fields of a route or an object, gathered from JSON and from text. */
#ifndef API_FIELDS_FIELD_SET_H
#define API_FIELDS_FIELD_SET_H

#include "api/fields/parse_value.h"

enum { MAX_FIELDS = 72, MAX_CHORD = 64 };

struct values {
    struct form form;
    const struct path *path; /* of the object itself; NULL at the top */
    struct value of[MAX_FIELDS];
};

/* In JSON a key may not repeat; in a query, a form or flags a REPEATABLE one may. */
enum origin { FROM_JSON, FROM_TEXT };

void values_begin(struct values *values, struct form form, const struct path *path);

/* Reads the members of an object, over any read before. NULL adds nothing. */
bool values_add(struct task *task, struct values *values, const cJSON *object, enum origin origin);

/* Fills in the defaults, and refuses a missing REQUIRED field. */
bool values_end(struct task *task, struct values *values);

/* All three, for a single object. */
bool values_read(struct task *task, struct values *values, struct form form, const cJSON *object,
                 const struct path *path);

#endif
