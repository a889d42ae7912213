/* The inner loops. kernel_portable.c defines what each computes; x86/ and arm/ must give the same
 * bits. */
#ifndef ISINE_KERNEL_H
#define ISINE_KERNEL_H

#include "fixed.h"

/* Define ISINE_PORTABLE to build without x86/ and arm/, or where vector registers are forbidden. */
#if !defined(ISINE_PORTABLE) && defined(__GNUC__) && defined(__x86_64__) && defined(__SSE2__)
#define ISINE_X86 1
#else
#define ISINE_X86 0
#endif

#if !defined(ISINE_PORTABLE) && defined(__AARCH64EL__) && defined(__ARM_NEON)
#define ISINE_NEON 1
#else
#define ISINE_NEON 0
#endif

/* Where there are vectors there is also a stack of some size. */
#define ISINE_VECTORS (ISINE_X86 || ISINE_NEON)

/* A steady tone comes in blocks. With `a` the phase at the middle of one, the two samples that
 * lie b to either side are sin a cos b -/+ cos a sin b: two products make two samples. The
 * oscillator holds every b. Errors cannot build up, since `a` comes afresh from the index of the
 * block. */
enum { TONE_BLOCK = 2 * ISINE_OSC_PAIRS };

/* What to add to a Q62 sum before shifting. The 16-bit form holds both halves that rounding to
 * Q30 and then to 16 bits would add, so that it gives the same result in one step. */
#define TONE_ROUND_Q30 (INT64_C(1) << 31)
#define TONE_ROUND_S16 (TONE_ROUND_Q30 + (INT64_C(1) << (31 + Q30_TO_S16)))

/* Writes `count` samples, a multiple of 16, on either side of `centre_q30`. */
typedef void tone_q30_fn(const isine_osc *osc, isine_point middle, size_t count,
                         int32_t *centre_q30);
typedef void tone_s16_fn(const isine_osc *osc, const isine_point *middles, size_t blocks,
                         int16_t *restrict samples);
/* Replaces each 32-bit phase with its Q30 sine, times the amplitude. */
typedef void sines_fn(int32_t *samples, size_t count, int32_t amplitude_q30);
typedef void add_fn(int32_t *restrict sum_q30, const int32_t *restrict samples_q30, size_t count);
typedef void glide_fn(const isine_glide *glide, int64_t *mix_q50, uint32_t count);
typedef void widen_fn(int64_t *mix_q50, const int32_t *samples_q30, size_t count);
typedef void narrow_fn(const int64_t *mix, uint32_t shift, int32_t *samples, size_t count);
typedef void to_s16_fn(const int32_t *samples_q30, int16_t *samples, size_t count);
typedef void to_bits_fn(int32_t *samples_q30, size_t count, uint32_t bits);

struct kernel {
    tone_q30_fn *tone_q30;
    tone_s16_fn *tone_s16;
    glide_fn *glide;
    widen_fn *widen;
    narrow_fn *narrow;
    to_s16_fn *to_s16;
    to_bits_fn *to_bits;
    sines_fn *sines;
    add_fn *add;
};

ISINE_INTERNAL tone_q30_fn isine_tone_q30_c, isine_tone_q30_avx2, isine_tone_q30_avx512,
    isine_tone_q30_neon;
ISINE_INTERNAL tone_s16_fn isine_tone_s16_c, isine_tone_s16_avx2, isine_tone_s16_avx512,
    isine_tone_s16_neon;
ISINE_INTERNAL glide_fn isine_glide_c, isine_glide_avx2, isine_glide_avx512, isine_glide_neon;
ISINE_INTERNAL widen_fn isine_widen_c, isine_widen_avx2;
ISINE_INTERNAL narrow_fn isine_narrow_c, isine_narrow_avx2, isine_narrow_avx512, isine_narrow_neon;
ISINE_INTERNAL to_s16_fn isine_to_s16_c, isine_to_s16_avx2, isine_to_s16_avx512, isine_to_s16_neon;
ISINE_INTERNAL to_bits_fn isine_to_bits_c, isine_to_bits_avx2;
ISINE_INTERNAL sines_fn isine_sines_c, isine_sines_avx2;
ISINE_INTERNAL add_fn isine_add_c, isine_add_avx2, isine_add_avx512;

#define PORTABLE_LOOPS                                                                             \
    {                                                                                              \
        isine_tone_q30_c, isine_tone_s16_c, isine_glide_c, isine_widen_c, isine_narrow_c,          \
            isine_to_s16_c, isine_to_bits_c, isine_sines_c, isine_add_c                            \
    }

/* A kernel that is not in this build gets the portable loops. Where there is no other, the compiler
 * sees the table and calls them directly, so a linker keeps only those that firmware uses. */
#if ISINE_VECTORS
ISINE_INTERNAL const struct kernel *isine_loops(isine_kernel kernel);
#else
static ISINE_INLINE const struct kernel *isine_loops(isine_kernel kernel)
{
    static const struct kernel portable = PORTABLE_LOOPS;
    (void)kernel;
    return &portable;
}
#endif

/* The highest Q30 sample that does not saturate when rounded to a code of this size. */
static inline int32_t highest_unsaturated_q30(uint32_t code_q31)
{
    return (int32_t)((INT32_MAX - code_q31 / 2) / 2);
}

/* Samples `first` to `first + count` of a block, for pulls that cover only a part of it. */
ISINE_INTERNAL void isine_tone_part_c(const isine_osc *osc, isine_point middle, size_t first,
                                      int32_t *samples_q30, size_t count);

ISINE_INTERNAL bool isine_x86_supports(isine_kernel kernel);

#endif
