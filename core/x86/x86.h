/* Only the marked functions use the wider instructions, so one binary runs on any x86-64. */
#ifndef ISINE_X86_H
#define ISINE_X86_H

#include "../internal/kernel.h"

#if ISINE_X86
#include <immintrin.h>

#define AVX2 __attribute__((target("avx2")))
#define AVX512 __attribute__((target("avx512f,avx512bw,avx512dq")))

/* Two vectors of Q30 samples, already offset for rounding, as one of saturated 16-bit samples.
 * Packing alternates between its inputs, and the shuffle undoes that. */
AVX2 static inline __m256i pack_s16_avx2(__m256i first, __m256i second)
{
    __m256i packed = _mm256_packs_epi32(_mm256_srai_epi32(first, Q30_TO_S16),
                                        _mm256_srai_epi32(second, Q30_TO_S16));
    return _mm256_permute4x64_epi64(packed, _MM_SHUFFLE(3, 1, 2, 0));
}
#endif

#endif
