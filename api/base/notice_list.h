/* What we tell someone whose request was accepted, but whose audio may not be what they meant. The
 * service sends each notice as a header, and the command prints it on standard error. */
#ifndef API_BASE_NOTICE_LIST_H
#define API_BASE_NOTICE_LIST_H

#include "api/base/problem.h"

/* All the notices together fit, with the other headers, in the 4 KiB that proxies allow. */
enum { MAX_NOTICES = 12, NOTICE_SIZE = 320, NOTICES_SIZE = 2048 };

/* Start with zeros. The members are private to notices.c. */
struct notices {
    size_t count;
    size_t used;
    const char *formats[MAX_NOTICES];
    char texts[NOTICES_SIZE]; /* one string after another */
};

/* Adds a notice as one line of printable ASCII, in which any other byte is spelt \xNN. It cannot
 * fail, and may be called in a loop: a text is kept once, and a format gives at most two texts. If
 * the room runs out, the last notice says so. */
PRINTF_LIKE(2) void notices_add(struct notices *notices, const char *format, ...);

/* The notice after `text`, or the first for NULL; NULL after the last. */
const char *notices_next(const struct notices *notices, const char *text);

#define FOR_EACH_NOTICE(each, notices)                                                             \
    for (const char *(each) = notices_next(notices, NULL); each;                                   \
         (each) = notices_next(notices, each))

#endif
