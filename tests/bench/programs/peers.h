/* What the contenders are asked to do. */
#ifndef TESTS_BENCH_PROGRAMS_PEERS_H
#define TESTS_BENCH_PROGRAMS_PEERS_H

#include <stddef.h>
#include <stdint.h>

enum { TONE_RATE = 48000, TONE_PEAK = 29204, LONGEST_FRAME = 480 };

/* 997 Hz as a 32-bit step, so that every contender can hold it exactly. */
#define TONE_STEP UINT32_C(89210050)

/* Writes samples `first` to `first + count`, both multiples of 16. Calls go in order from 0. */
typedef void tone_fn(uint64_t first, int16_t *samples, size_t count);

/* A partial at the start of a frame, in turns and samples. */
struct float_partial {
    double turns;
    double step;
    float amplitude;
};

/* Glides each partial to the step and amplitude of its target over `samples`, a multiple of 16. */
typedef void bank_fn(struct float_partial *partials, const struct float_partial *targets,
                     size_t count, int16_t *output, size_t samples);

/* vector_peer.c, built once for each library and width. */
tone_fn tone_libmvec_avx2, tone_libmvec_avx512, tone_sleef_avx2, tone_sleef_avx512;
bank_fn bank_libmvec_avx2, bank_libmvec_avx512, bank_sleef_avx2, bank_sleef_avx512;

/* other_peers.c */
tone_fn tone_libm, tone_volk, tone_liquid, tone_spandsp, tone_memset;

#endif
