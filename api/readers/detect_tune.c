/* Telling a file that holds just a tune from JSON and from a form. */
#include "api/readers/readers.h"

#include <string.h>

#include "api/base/strings.h"

static bool starts_with_field(struct field_group group, const char *text)
{
    FOR_EACH_FIELD(field, group) {
        const char *rest = skip_word(text, field->name);
        if (rest && *skip_blanks(rest) == '=')
            return true;
    }
    return false;
}

/* Before its first colon JSON has a brace, and a form an equals sign. So may a name, but only if it
 * cannot be taken for fields, and settings follow it. */
static bool is_rtttl(struct field_group group, const char *text)
{
    size_t name = strcspn(text, ":{");
    if (text[name] != ':' || !strchr(text + name + 1, ':'))
        return false;
    if (!memchr(text, '=', name))
        return true;
    const char *settings = skip_blanks(text + name + 1);
    return strcspn(text, "&\r\n") > name && !starts_with_field(group, text) &&
           settings[strcspn(settings, "=&:")] == '=';
}

/* A script starts with a setting or a tone. No field of a form has a name of one character. */
static bool is_tgml(const char *text)
{
    if (skip_word(text, "tone_stream://"))
        return true;
    if (strpbrk(text, "&{"))
        return false;
    if (skip_word(text, "loops=") || (*text && *skip_blanks(text + 1) == '='))
        return strpbrk(text, ";(") != NULL;
    const char *after_keys = text + strspn(text, "0123456789ABCDabcd*# \t\r\n");
    return *after_keys == ';' || *after_keys == '(' || skip_word(after_keys, "%(");
}

enum field_id tune_field(struct field_group group, const char *text)
{
    text = skip_spaces(text);
    /* A ring tone's name may start as a script does, but no script has two colons. */
    if (is_rtttl(group, text))
        return F_RTTTL;
    return is_tgml(text) ? F_TGML : F_NONE;
}
