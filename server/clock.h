#ifndef SERVER_CLOCK_H
#define SERVER_CLOCK_H

#include <time.h>

/* Seconds on a clock that never jumps. */
static inline double now(void)
{
    struct timespec time = {0};
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
}

#endif
