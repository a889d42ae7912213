/* The steady oscillator. Blocks are anchored on the sample index, so a sample does not depend on
 * where a pull starts or ends. kernel.h explains the blocks. */
#include "kernel.h"

/* The most samples of a block that are worth making one by one. A vector kernel makes the whole
 * block in the time of these, and a small CPU has no stack for more. */
enum { FEW_SAMPLES = 32, SCRATCH_SAMPLES = ISINE_VECTORS ? TONE_BLOCK : FEW_SAMPLES };

/* Q31 cannot hold 1 itself, which costs half a Q30 unit at the very peak. */
static int32_t scale_to_q31(int32_t sine_q30, int32_t amplitude_q30)
{
    return saturate_s32(round_shift((int64_t)sine_q30 * amplitude_q30, 29));
}

void isine_osc_init(isine_osc *osc, isine_kernel kernel, uint64_t step, uint64_t phase,
                    int32_t amplitude_q30)
{
    /* The middle of a block lies between two samples, so the first pair is half a step away. */
    uint64_t distance = step / 2;
    for (size_t pair = 0; pair < ISINE_OSC_PAIRS; pair++, distance += step) {
        osc->cos_q31[pair] = saturate_s32(2 * (int64_t)isine_cos_q30(round_phase(distance)));
        osc->sin_q31[pair] = saturate_s32(2 * (int64_t)isine_sin_q30(round_phase(distance)));
    }
    osc->step = step;
    osc->kernel = kernel;
    isine_osc_restart(osc, phase, amplitude_q30);
}

void isine_osc_restart(isine_osc *osc, uint64_t phase, int32_t amplitude_q30)
{
    osc->phase = phase;
    osc->amplitude_q30 = (int32_t)clamp(amplitude_q30, -ISINE_ONE, ISINE_ONE);
    osc->position = 0;
}

void isine_osc_seek(isine_osc *osc, uint64_t sample)
{
    osc->position = sample;
}

static size_t offset_in_block(const isine_osc *osc)
{
    return (size_t)(osc->position % TONE_BLOCK);
}

static struct tone_middle middle_of_block(const isine_osc *osc)
{
    uint64_t first_after = osc->position - offset_in_block(osc) + ISINE_OSC_PAIRS;
    uint32_t phase = round_phase(osc->phase + first_after * osc->step - osc->step / 2);
    return (struct tone_middle){scale_to_q31(isine_sin_q30(phase), osc->amplitude_q30),
                                scale_to_q31(isine_cos_q30(phase), osc->amplitude_q30)};
}

/* Renders up to *count samples, within one block, somewhere in `scratch`. Returns where, and
 * leaves in *count how many. */
static const int32_t *render_part(const isine_osc *osc, int32_t *scratch, size_t *count)
{
    size_t offset = offset_in_block(osc);
    *count = min_size(min_size(*count, TONE_BLOCK - offset), SCRATCH_SAMPLES);
    if (ISINE_VECTORS && *count > FEW_SAMPLES) {
        isine_loops(osc->kernel)->tone_q30(osc, middle_of_block(osc), scratch);
        return scratch + offset;
    }
    isine_tone_part_c(osc, middle_of_block(osc), offset, scratch, *count);
    return scratch;
}

static bool covers_block(const isine_osc *osc, size_t count)
{
    return offset_in_block(osc) == 0 && count >= TONE_BLOCK;
}

void isine_osc_render(isine_osc *osc, int32_t *samples_q30, size_t count)
{
    const struct kernel *loops = isine_loops(osc->kernel);
    int32_t scratch[SCRATCH_SAMPLES];
    for (size_t done = 0, piece = 0; done < count; done += piece, osc->position += piece) {
        piece = count - done;
        if (covers_block(osc, piece)) {
            piece = TONE_BLOCK;
            loops->tone_q30(osc, middle_of_block(osc), samples_q30 + done);
        } else {
            const int32_t *part = render_part(osc, scratch, &piece);
            for (size_t i = 0; i < piece; i++)
                samples_q30[done + i] = part[i];
        }
    }
}

void isine_osc_render_s16(isine_osc *osc, int16_t *samples, size_t count)
{
    const struct kernel *loops = isine_loops(osc->kernel);
    int32_t scratch[SCRATCH_SAMPLES];
    for (size_t done = 0, piece = 0; done < count; done += piece, osc->position += piece) {
        piece = count - done;
        if (covers_block(osc, piece)) {
            piece = TONE_BLOCK;
            loops->tone_s16(osc, middle_of_block(osc), samples + done);
        } else {
            const int32_t *part = render_part(osc, scratch, &piece);
            loops->to_s16(part, samples + done, piece);
        }
    }
}
