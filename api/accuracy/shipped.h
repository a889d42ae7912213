/* The sines that the library ships, each run through the code that makes its audio. */
#ifndef API_ACCURACY_SHIPPED_H
#define API_ACCURACY_SHIPPED_H

#include "api/fields/request_fields.h"

struct shipped_sine {
    enum method method;
    uint32_t table_bytes;
    int32_t full_scale; /* the result that stands for 1 */
    int32_t (*at)(isine_kernel kernel, uint16_t phase);
};

/* NULL for the simpler methods of methods.h. */
const struct shipped_sine *shipped_sine(enum method method);

#endif
