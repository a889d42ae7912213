#include "api/readers/tune_file.h"

#include <string.h>

#include "api/base/utf8.h"

/* Before its first colon JSON has a brace, and a form an equals sign. */
static bool is_rtttl(const char *text)
{
    const char *colon = text + strcspn(text, ":{=");
    return *colon == ':' && strchr(colon + 1, ':');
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

const char *tune_field(const char *text)
{
    text = skip_spaces(text);
    /* A ring tone's name may start as a script does, but no script has two colons. */
    if (is_rtttl(text))
        return "rtttl";
    return is_tgml(text) ? "tgml" : NULL;
}
