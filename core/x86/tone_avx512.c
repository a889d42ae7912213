/* Steady tones, 16 pairs of samples at a time. portable.c has the definition and the bounds. */
#include "x86.h"

#if ISINE_X86
enum { LANES = 16 };

/* Q30 samples on either side of the middle, each vector in the order of time. */
struct sides {
    __m512i before;
    __m512i after;
};

/* The multiplier reads every other 32-bit lane, so even and odd pairs go separately. One shuffle
 * then takes the upper halves of both and puts them in order. */
AVX512 static inline struct sides sides_of(const isine_osc *osc, struct tone_middle middle,
                                           size_t pair, int64_t rounding)
{
    __m512i forwards = _mm512_setr_epi32(1, 17, 3, 19, 5, 21, 7, 23, 9, 25, 11, 27, 13, 29, 15, 31);
    __m512i backwards = _mm512_set_epi32(1, 17, 3, 19, 5, 21, 7, 23, 9, 25, 11, 27, 13, 29, 15, 31);
    __m512i sin_a = _mm512_set1_epi32(middle.sin_q31);
    __m512i cos_a = _mm512_set1_epi32(middle.cos_q31);
    __m512i half = _mm512_set1_epi64(rounding);
    __m512i cos_b = _mm512_loadu_si512(&osc->cos_q31[pair]);
    __m512i sin_b = _mm512_loadu_si512(&osc->sin_q31[pair]);

    __m512i p0 = _mm512_add_epi64(_mm512_mul_epi32(sin_a, cos_b), half);
    __m512i p1 = _mm512_add_epi64(_mm512_mul_epi32(sin_a, _mm512_srli_epi64(cos_b, 32)), half);
    __m512i q0 = _mm512_mul_epi32(cos_a, sin_b);
    __m512i q1 = _mm512_mul_epi32(cos_a, _mm512_srli_epi64(sin_b, 32));

    return (struct sides){
        _mm512_permutex2var_epi32(_mm512_sub_epi64(p0, q0), backwards, _mm512_sub_epi64(p1, q1)),
        _mm512_permutex2var_epi32(_mm512_add_epi64(p0, q0), forwards, _mm512_add_epi64(p1, q1)),
    };
}

AVX512 void isine_tone_q30_avx512(const isine_osc *osc, struct tone_middle middle,
                                  int32_t *block_q30)
{
    int32_t *centre = block_q30 + ISINE_OSC_PAIRS;
    for (size_t pair = 0; pair < ISINE_OSC_PAIRS; pair += LANES) {
        struct sides sides = sides_of(osc, middle, pair, TONE_ROUND_Q30);
        _mm512_storeu_si512(centre - pair - LANES, sides.before);
        _mm512_storeu_si512(centre + pair, sides.after);
    }
}

AVX512 void isine_tone_s16_avx512(const isine_osc *osc, struct tone_middle middle, int16_t *block)
{
    int16_t *centre = block + ISINE_OSC_PAIRS;
    for (size_t pair = 0; pair < ISINE_OSC_PAIRS; pair += 2 * (size_t)LANES) {
        struct sides inner = sides_of(osc, middle, pair, TONE_ROUND_S16);
        struct sides outer = sides_of(osc, middle, pair + LANES, TONE_ROUND_S16);
        _mm512_storeu_si512(centre - pair - 2 * (size_t)LANES,
                            pack_s16_avx512(outer.before, inner.before));
        _mm512_storeu_si512(centre + pair, pack_s16_avx512(inner.after, outer.after));
    }
}
#endif
