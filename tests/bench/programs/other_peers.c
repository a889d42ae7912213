/* The tone from libm, from three signal libraries, and not at all. */
#include <complex.h>
#include <liquid/liquid.h>
#include <math.h>
#include <string.h>
#include <volk/volk.h>

#include "tests/bench/programs/peers.h"

/* spandsp's own header cannot be included beside <complex.h>. */
int16_t dds_mod(uint32_t *phase, int32_t step, int16_t scale, int32_t offset);

#define RADIANS (TONE_STEP * M_PI * 0x1p-31)

void tone_libm(uint64_t first, int16_t *samples, size_t count)
{
    uint32_t phase = (uint32_t)first * TONE_STEP;
    for (size_t i = 0; i < count; i++, phase += TONE_STEP)
        samples[i] = (int16_t)lrint(TONE_PEAK * sin((int32_t)phase * (M_PI * 0x1p-31)));
}

void tone_volk(uint64_t first, int16_t *samples, size_t count)
{
    enum { BLOCK = 1024 };
    static _Alignas(64) lv_32fc_t constant[BLOCK], rotated[BLOCK];
    static lv_32fc_t phase;
    if (first == 0) {
        phase = 1;
        for (size_t i = 0; i < BLOCK; i++)
            constant[i] = lv_cmake(0.0F, -TONE_PEAK / 32768.0F);
    }
    for (size_t done = 0; done < count; done += BLOCK) {
        _Alignas(64) float real[BLOCK];
        unsigned size = count - done < BLOCK ? (unsigned)(count - done) : BLOCK;
        volk_32fc_s32fc_x2_rotator_32fc(rotated, constant, (lv_32fc_t)cexp(I * RADIANS), &phase,
                                        size);
        volk_32fc_deinterleave_real_32f(real, rotated, size);
        volk_32f_s32f_convert_16i(samples + done, real, 32768, size);
    }
}

void tone_liquid(uint64_t first, int16_t *samples, size_t count)
{
    static nco_crcf nco;
    if (!nco)
        nco = nco_crcf_create(LIQUID_NCO);
    if (first == 0) {
        nco_crcf_reset(nco);
        nco_crcf_set_frequency(nco, (float)RADIANS);
    }
    for (size_t i = 0; i < count; i++, nco_crcf_step(nco))
        samples[i] = (int16_t)lrintf(TONE_PEAK * nco_crcf_sin(nco));
}

void tone_spandsp(uint64_t first, int16_t *samples, size_t count)
{
    uint32_t phase = (uint32_t)first * TONE_STEP;
    for (size_t i = 0; i < count; i++)
        samples[i] = dds_mod(&phase, TONE_STEP, TONE_PEAK, 0);
}

void tone_memset(uint64_t first, int16_t *samples, size_t count)
{
    (void)first;
    memset(samples, 0, count * sizeof *samples);
}
