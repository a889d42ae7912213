/* Fixed-point helpers, and the formats that the files of the core share. */
#ifndef ISINE_FIXED_H
#define ISINE_FIXED_H

#include "include/isine.h"

/* C11 leaves these two to the implementation. */
_Static_assert((INT32_C(-3) >> 1) == -2, "right shifts must keep the sign");
_Static_assert((int32_t)UINT32_MAX == -1, "conversions to signed types must wrap");

/* Keeps a name that files of the core share out of the shared library's exports. */
#if defined(__GNUC__) && !defined(_WIN32)
#define ISINE_INTERNAL __attribute__((visibility("hidden")))
#else
#define ISINE_INTERNAL
#endif

#define QUARTER_TURN (UINT32_C(1) << 30)
#define HALF_TURN (UINT32_C(1) << 31)
#define NYQUIST_STEP (UINT64_C(1) << 63)

enum { Q30_TO_S16 = 15, Q50_TO_Q30 = 20 };

static inline int64_t round_shift(int64_t value, uint32_t bits)
{
    return (value + (INT64_C(1) << (bits - 1))) >> bits;
}

static inline int64_t clamp(int64_t value, int64_t low, int64_t high)
{
    if (value < low)
        return low;
    return value > high ? high : value;
}

static inline int32_t saturate_s32(int64_t value)
{
    return (int32_t)clamp(value, INT32_MIN, INT32_MAX);
}

static inline int16_t saturate_s16(int64_t value)
{
    return (int16_t)clamp(value, INT16_MIN, INT16_MAX);
}

/* One factor must lie within -1 to 1. */
static inline int32_t multiply_q30(int32_t a, int32_t b)
{
    return (int32_t)round_shift((int64_t)a * b, 30);
}

/* Signed overflow is undefined, and a caller who ignores the headroom should only sound wrong. */
static inline int64_t add_wrapping(int64_t a, int64_t b)
{
    return (int64_t)((uint64_t)a + (uint64_t)b);
}

static inline uint32_t round_phase(uint64_t phase)
{
    return (uint32_t)((phase + HALF_TURN) >> 32);
}

static inline size_t min_size(size_t a, size_t b)
{
    return a < b ? a : b;
}

#endif
