/* Phrases as arrays in a header that C and C++ can include with nothing else of ours. */
#ifndef API_PHRASE_C_HEADER_H
#define API_PHRASE_C_HEADER_H

#include "api/base/bytes.h"

struct c_array {
    const char *name;      /* from c_name() */
    const char *file_name; /* of the recording, without its folder */
    struct bytes phrase;
    double seconds;
};

/* An identifier that is like the first `length` bytes of `text`, and free for an array in both
 * languages. One that is so already comes back unchanged. It is in scratch memory, or NULL. */
const char *c_name(struct task *task, const char *text, size_t length);

/* The text is in scratch memory. */
bool c_header_print(struct task *task, const struct c_array *arrays, size_t count,
                    uint32_t sample_rate, struct bytes *text);

#endif
