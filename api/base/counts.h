#ifndef API_BASE_COUNTS_H
#define API_BASE_COUNTS_H

#include <stdint.h>

static inline uint64_t smaller(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

static inline uint64_t larger(uint64_t a, uint64_t b)
{
    return a > b ? a : b;
}

/* For cutting a long count down to a block. */
static inline uint32_t at_most(uint64_t count, uint32_t limit)
{
    return (uint32_t)smaller(count, limit);
}

#endif
