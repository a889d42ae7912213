/* What one call, or one sample, of each small part costs, and the same for its peers. */
#include "tests/chips/programs/peers.h"
#include "tests/chips/programs/report.h"
#include "tests/unit/random.h"

#if __STDC_HOSTED__
#include <math.h>
#endif

enum { CALLS = 1024, PARTIALS = 8, FRAME = 80, FRAMES = 10 };

/* Each call reads its argument from one of these and leaves its result in another, so that the
 * compiler can neither hoist nor drop it. */
static volatile uint16_t narrow;
static volatile uint32_t wide;
static volatile int32_t result;
static volatile int16_t sample;

/* Phases that cover the turn evenly and in no simple order. */
static ISINE_NOINLINE void next_phase(void)
{
    wide += UINT32_C(2654435769);
    narrow = (uint16_t)(wide >> 16);
}

/* Counts a loop around `call`, less the same loop around `copy`, which moves the same data. What
 * is left is the function, with its call and return. */
#define PER_CALL(name, advance, call, copy)                                                        \
    static uint32_t name(struct tally *tally)                                                      \
    {                                                                                              \
        struct tally idle = {0};                                                                   \
        wide = 0;                                                                                  \
        COUNTED(tally, for (unsigned i = CALLS; i > 0; i--)(advance(), (call)));                   \
        wide = 0;                                                                                  \
        COUNTED(&idle, for (unsigned i = CALLS; i > 0; i--)(advance(), (copy)));                   \
        tally->instructions -= idle.instructions;                                                  \
        return CALLS;                                                                              \
    }

static isine_dds dds;

PER_CALL(sin_q16, next_phase, result = isine_sin_q16(narrow), result = narrow)
PER_CALL(sin_q30, next_phase, result = isine_sin_q30(wide), result = (int32_t)wide)
PER_CALL(dds_next, next_phase, sample = isine_dds_next(&dds), sample = 0)
PER_CALL(plain_sine, next_phase, sample = plain_sin_q15(narrow), sample = (int16_t)narrow)
PER_CALL(plain_dds, next_phase, sample = plain_dds_next(&dds), sample = 0)

#if __STDC_HOSTED__
/* The C library is given its angle ready made, from -pi to pi, where it is quickest. */
static volatile float radians;
static volatile float float_result;

static ISINE_NOINLINE void next_angle(void)
{
    next_phase();
    radians = (float)(int16_t)narrow * (3.14159265F / 32768);
}

PER_CALL(float_sine, next_angle, float_result = sinf(radians), float_result = radians)
#endif

static int16_t samples[FRAME];

static uint32_t dds_render(struct tally *tally)
{
    for (unsigned frame = 0; frame < FRAMES; frame++)
        COUNTED(tally, isine_dds_render(&dds, samples, FRAME));
    return FRAMES * FRAME;
}

/* Every partial moves to a new frequency, amplitude and phase in every frame. */
static uint32_t small_bank(struct tally *tally)
{
    static isine_partial partials[PARTIALS];
    static isine_target targets[PARTIALS];
    uint64_t seed = 12;
    isine_bank bank;
    isine_bank_init(&bank, isine_kernel_best(), partials, PARTIALS);
    for (unsigned frame = 0; frame <= FRAMES; frame++) {
        for (size_t i = 0; i < PARTIALS; i++) {
            uint64_t bits = random_next(&seed);
            targets[i] = (isine_target){.step = bits >> 1,
                                        .amplitude_q30 = (int32_t)(bits % (ISINE_ONE / PARTIALS)),
                                        .phase = (uint32_t)(bits >> 9),
                                        .has_phase = true};
        }
        /* The first frame, in which they come on, is cheaper and is not counted. */
        struct tally first = {0};
        COUNTED(frame > 0 ? tally : &first, (isine_bank_frame(&bank, targets, PARTIALS, FRAME),
                                             isine_bank_render_s16(&bank, samples, FRAME)));
    }
    return FRAMES * FRAME * PARTIALS;
}

void run_workloads(void)
{
    dds = (isine_dds){.step = isine_dds_step(997000, 48000), .amplitude = 29204};
    report("sin_q16", sin_q16);
    report("sin_q30", sin_q30);
    report("dds_next", dds_next);
    report("dds_render", dds_render);
    report("bank", small_bank);
    report("plain_sine", plain_sine);
    report("plain_dds", plain_dds);
#if __STDC_HOSTED__
    report("float_sine", float_sine);
#endif
}
