/* Splitting a multipart form (RFC 7578, and section 5.1 of RFC 2046) into its parts. */
#ifndef SERVER_ROUTES_MULTIPART_H
#define SERVER_ROUTES_MULTIPART_H

#include "api/base/bytes.h"

struct form_part {
    const char *name;
    bool is_file;
    struct bytes content;
};

struct form {
    struct form_part *parts; /* in scratch memory */
    size_t count;
};

/* If the body is a form, cuts it in place into the parts of a zeroed `form`, and leaves it empty.
 * Any other body is left alone, since `content_type` is often wrong. That may be NULL. */
bool multipart_split(struct task *task, const char *content_type, struct bytes *body,
                     struct form *form);

#endif
