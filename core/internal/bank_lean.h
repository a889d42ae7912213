/* The 32-bit arithmetic that a bank uses when it is built with -DISINE_LEAN. */
#ifndef ISINE_BANK_LEAN_H
#define ISINE_BANK_LEAN_H

#include "fixed.h"

/* Glides keep their 64 bits, so nothing drifts. The inner loop runs on 32 of them, taken afresh
 * from the exact values at the end of each span of this many samples. Spans lie on a grid that
 * pulls do not move, so the size of a pull cannot change a sample. */
enum { LEAN_SPAN = 128 };

/* Writes the next `count` samples of the sum of `used` partials, and moves them on. The span ends
 * in `left` samples, which is from `count` to LEAN_SPAN. */
ISINE_INTERNAL void isine_lean_render(isine_partial *partials, uint32_t used, uint32_t left,
                                      int32_t *samples_q30, uint32_t count);

/* A two's-complement distance times a Q64 fraction, a few units nearer to 0 than it should be. */
ISINE_INTERNAL uint64_t isine_lean_share(uint64_t distance, uint64_t fraction_q64);

#endif
