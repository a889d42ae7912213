/* Values that are allowed, but that look as if their unit had been left off. */
#ifndef API_FIELDS_MISSING_UNIT_H
#define API_FIELDS_MISSING_UNIT_H

#include "api/fields/parse_value.h"

/* Adds a notice that names the unit in which the value was read. */
void doubt_unit(struct task *task, const struct field *field, const struct value *value,
                const struct path *path);

#endif
