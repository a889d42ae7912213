/* Lists in one string, such as "GET, HEAD" or "https://a.example,https://b.example". */
#ifndef API_BASE_LIST_H
#define API_BASE_LIST_H

#include <stdbool.h>
#include <string.h>

/* Start with the list as `text` and a length of 0. */
struct list_item {
    const char *text;
    size_t length;
};

/* Moves to the next item between commas or spaces. False after the last. */
static inline bool list_next(struct list_item *item)
{
    static const char separators[] = ", ";
    item->text += item->length;
    item->text += strspn(item->text, separators);
    item->length = strcspn(item->text, separators);
    return item->length > 0;
}

#endif
