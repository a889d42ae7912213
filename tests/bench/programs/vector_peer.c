/* A tone and a bank on a library's vector sine, as fast as we know how to write them.
 *
 * SINE is the library's function for LANES floats, and NAME ends the names made here. Calling it
 * directly leaves no doubt that it is vectorised. Phases are kept in wrapping integers, which is
 * the cheapest reduction and keeps each library on its fast path. */
#include <immintrin.h>
#include <math.h>
#include <string.h>

#include "tests/bench/programs/peers.h"

#define PASTE(a, b) a##b
#define NAMED(prefix, name) PASTE(prefix, name)

typedef float floats __attribute__((vector_size(4 * LANES)));
typedef int32_t ints __attribute__((vector_size(4 * LANES)));
typedef uint32_t phases __attribute__((vector_size(4 * LANES)));

floats SINE(floats radians);

static inline floats sine_of(phases phase)
{
    return SINE(__builtin_convertvector((ints)phase, floats) * (float)(M_PI * 0x1p-31));
}

static inline void store_s16(int16_t *samples, floats values)
{
#if LANES == 16
    _mm256_storeu_si256((void *)samples, _mm512_cvtsepi32_epi16(_mm512_cvtps_epi32(values)));
#else
    __m256i rounded = _mm256_cvtps_epi32(values);
    _mm_storeu_si128((void *)samples, _mm_packs_epi32(_mm256_castsi256_si128(rounded),
                                                      _mm256_extracti128_si256(rounded, 1)));
#endif
}

static inline phases lane_numbers(void)
{
    phases numbers;
    for (uint32_t lane = 0; lane < LANES; lane++)
        numbers[lane] = lane;
    return numbers;
}

void NAMED(tone_, NAME)(uint64_t first, int16_t *samples, size_t count)
{
    phases phase = (lane_numbers() + (uint32_t)first) * TONE_STEP;
    for (size_t i = 0; i < count; i += LANES, phase += LANES * TONE_STEP)
        store_s16(samples + i, sine_of(phase) * (float)TONE_PEAK);
}

static inline uint32_t wrapped(double turns)
{
    return (uint32_t)_mm_cvtsd_si64(_mm_set_sd(turns * 0x1p32));
}

static inline void mix_partial(floats *mix, size_t vectors, struct float_partial *partial,
                               const struct float_partial *target, double per_sample)
{
    phases lane = lane_numbers();
    double bend = (target->step - partial->step) * per_sample / 2;
    phases phase =
        wrapped(partial->turns) + lane * wrapped(partial->step) + lane * lane * wrapped(bend);
    phases stride =
        wrapped(LANES * (partial->step + LANES * bend)) + lane * wrapped(2 * LANES * bend);
    uint32_t growth = wrapped(2 * LANES * LANES * bend);
    float slope = (target->amplitude - partial->amplitude) * (float)per_sample;
    floats amplitude = partial->amplitude + slope * __builtin_convertvector((ints)lane, floats);

    for (size_t i = 0; i < vectors;
         i++, phase += stride, stride += growth, amplitude += LANES * slope)
        mix[i] += amplitude * sine_of(phase);

    double turns =
        partial->turns + (partial->step + target->step) * (double)vectors * (LANES / 2.0);
    *partial = (struct float_partial){turns - floor(turns), target->step, target->amplitude};
}

void NAMED(bank_, NAME)(struct float_partial *partials, const struct float_partial *targets,
                        size_t count, int16_t *output, size_t samples)
{
    floats mix[LONGEST_FRAME / LANES];
    memset(mix, 0, samples * sizeof(float));
    for (size_t i = 0; i < count; i++)
        mix_partial(mix, samples / LANES, &partials[i], &targets[i], 1.0 / (double)samples);
    for (size_t i = 0; i < samples / LANES; i++)
        store_s16(output + i * LANES, mix[i] * 32768.0F);
}
