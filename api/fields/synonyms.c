#include "api/fields/synonyms.h"

#include "api/base/list.h"
#include "api/base/problem.h"
#include "api/base/utf8.h"

enum { MAX_SPELLING = 24 };

/* Copies the text without the separators that follow its first character. */
static bool squeeze(const char *text, size_t length, char squeezed[MAX_SPELLING])
{
    size_t used = 0;
    for (size_t i = 0; i < length; i++) {
        if (used + 1 == MAX_SPELLING)
            return false;
        if (i == 0 || !strchr("-_ ", text[i]))
            squeezed[used++] = text[i];
    }
    squeezed[used] = '\0';
    return true;
}

static bool is_listed(const char *list, const char *squeezed)
{
    char other[MAX_SPELLING];
    for (struct list_item item = {list, 0}; list_next(&item);)
        if (squeeze(item.text, item.length, other) && is_word(squeezed, other))
            return true;
    return false;
}

const struct spelling *spelling_find(const struct spelling *spellings, const char *text)
{
    char squeezed[MAX_SPELLING];
    text = skip_spaces(text);
    if (!spellings || !squeeze(text, strlen(text), squeezed))
        return NULL;
    for (; spellings->meaning; spellings++)
        if (is_listed(spellings->others, squeezed))
            return spellings;
    return NULL;
}

static bool is_ambiguous(const struct spelling *spellings, const char *text)
{
    return spelling_find(spelling_find(spellings, text) + 1, text) != NULL;
}

void describe_spellings(const struct spelling *spellings, char *text, size_t size)
{
    const char *separator = "";
    for (const struct spelling *entry = spellings; entry->meaning; entry++) {
        for (struct list_item item = {entry->others, 0}; list_next(&item);) {
            char other[MAX_SPELLING] = "";
            append(other, sizeof other, "%.*s", (int)item.length, item.text);
            if (is_ambiguous(spellings, other))
                continue;
            append(text, size, "%s%s", separator, other);
            separator = ", ";
        }
        append(text, size, " for %s", entry->meaning);
        separator = "; ";
    }
}
