/* All the fields of a route or an object, gathered from JSON and from text. */
#ifndef API_FIELDS_FIELD_SET_H
#define API_FIELDS_FIELD_SET_H

#include "api/fields/parse_value.h"

enum { MAX_FIELDS = 72, MAX_CHORD = 64 };

struct field_set {
    struct field_group group;
    const struct path *path; /* of the object itself; NULL at the top */
    struct value of[MAX_FIELDS];
};

/* In JSON a key may not repeat; in a query, a form or flags a REPEATABLE one may. */
enum origin { FROM_JSON, FROM_TEXT };

void field_set_begin(struct field_set *values, struct field_group group, const struct path *path);

/* Reads the members of an object, over any read before. NULL adds nothing. */
bool field_set_add(struct task *task, struct field_set *values, const cJSON *object,
                   enum origin origin);

/* Fills in the defaults, and refuses a missing REQUIRED field. */
bool field_set_end(struct task *task, struct field_set *values);

/* All three, for a single object. */
bool field_set_read(struct task *task, struct field_set *values, struct field_group group,
                    const cJSON *object, const struct path *path);

/* Reads name=value&name=value as an object of strings in scratch memory, or NULL. A name alone has
 * the value "", and a cache-buster such as _=1 is left out. */
cJSON *query_parse(struct task *task, const char *query);

#endif
