#include "api/fields/schema.h"

#include <string.h>

#include <math.h>

#include "api/base/strings.h"

const struct field *group_next(struct field_group group, const struct field *field)
{
    for (field = field ? field + 1 : group.table; field->name; field++)
        if (field->scopes & group.scope)
            return field;
    return NULL;
}

const struct field *group_find(struct field_group group, const char *name)
{
    FOR_EACH_FIELD(field, group)
        if (is_word(name, field->name))
            return field;
    return NULL;
}

const struct field *group_find_stem(struct field_group group, const char *key)
{
    char name[64] = "";
    append(name, sizeof name, "%.*s", (int)strcspn(key, "["), key);
    return group_find(group, name);
}

void describe_words(const char *const *words, char *text, size_t size)
{
    append(text, size, "%s", words[0]);
    for (size_t i = 1; words[i]; i++)
        append(text, size, "%s%s", words[i + 1] ? ", " : " or ", words[i]);
}

void describe_range(const struct field *field, char *text, size_t size)
{
    bool above = field->traits & ABOVE_MIN;
    if (isinf(field->max))
        append(text, size, "%s %.15g", above ? "above" : "at least", field->min);
    else if (above)
        append(text, size, "above %.15g and at most %.15g", field->min, field->max);
    else
        append(text, size, "from %.15g to %.15g", field->min, field->max);
    append(text, size, "%s", unit_symbol(field->unit));
}

void describe_flag(const char *name, char *text, size_t size)
{
    append(text, size, "--");
    for (; *name; name++)
        append(text, size, "%c", *name == '_' ? '-' : *name);
}
