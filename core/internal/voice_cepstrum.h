/* The spectrum that a mel-cepstrum describes. Whatever is done for each frequency takes 32-bit
 * arithmetic alone. */
#ifndef ISINE_VOICE_CEPSTRUM_H
#define ISINE_VOICE_CEPSTRUM_H

#include "kernel.h"

/* Frequencies are worked on this many at a time, side by side. */
enum { BATCH = 8 };

enum { HALF_Q15 = 1 << 14, LOG2_E_Q13 = 11819, TURNS_PER_RADIAN_Q16 = 10430 };

/* The warp doubles a vector until its squared length, over 2^30, is at least this. */
#define SHORTEST_SQUARED ((INT32_C(1) << 28) - (INT32_C(1) << 20))

/* H at each frequency, without c[0] and before the post-filter's change in power is undone. */
struct responses {
    int32_t log2_q16[BATCH];
    int32_t unfiltered_log2_q16[BATCH];
    uint32_t phase[BATCH];
};

struct envelope;

/* Works out at least `count` responses, up to a batch: at `first`, `first + spacing` and so on.
 * These are 32-bit steps at the cepstrum's rate. A response past half a turn means nothing. */
typedef void respond_fn(const struct envelope *envelope, uint32_t first, uint32_t spacing,
                        uint32_t count, struct responses *responses);

/* A cepstrum made ready for 16-bit sums. Their unit is 2^(shift - 16), the finest in which the
 * magnitudes of the coefficients add up within 16 bits. c[0] is left to the caller. */
struct envelope {
    int32_t terms_q15[ISINE_MAX_ORDER + 1]; /* c[m] in that unit, plus a half to round the sum */
    uint32_t order;
    uint32_t shift;
    uint32_t cos_weight_q31; /* these two warp the frequency */
    uint32_t sin_weight_q31;
    int32_t beta_q14;
    int32_t tilt; /* the part of the first term that the post-filter leaves alone */
    respond_fn *respond;
};

ISINE_INTERNAL void isine_envelope_init(struct envelope *envelope, const isine_cepstrum *cepstrum,
                                        isine_kernel kernel);

/* Not in the table of kernels, since every program that has a bank would then carry them. */
ISINE_INTERNAL respond_fn isine_respond_c, isine_respond_avx2;

#endif
