#include "tests/embedded/workload.h"

#include "tests/random.h"

enum {
    RATE = 8000,
    FRAME = 80,
    FRAMES = 50,
    SAMPLES = FRAME * FRAMES,
    PARTIALS = 32,
    HARMONICS = 32
};

static isine_partial partials[ISINE_VOICE_PARTIALS(HARMONICS)];
static int32_t samples[FRAME];
static int16_t narrow[FRAME];

struct tally {
    uint32_t checksum;
    uint32_t instructions;
};

#define COUNTED(tally, call)                                                                       \
    do {                                                                                           \
        uint32_t before = platform_instructions();                                                 \
        call;                                                                                      \
        (tally)->instructions += platform_instructions() - before;                                 \
    } while (0)

static void absorb(struct tally *tally)
{
    for (size_t i = 0; i < FRAME; i++)
        tally->checksum =
            (tally->checksum ^ (uint32_t)samples[i] ^ (uint16_t)narrow[i]) * 16777619U;
}

static void fill_with_sines(uint32_t phase)
{
    for (size_t i = 0; i < FRAME; i++)
        samples[i] = isine_sin_q30(phase += 2654435769U);
}

/* Each returns how many samples, or partial-samples, it counted. */

static uint32_t run_sine(struct tally *tally)
{
    for (uint32_t phase = 0; phase <= UINT16_MAX; phase++)
        tally->checksum = tally->checksum * 31 + (uint32_t)isine_sin_q16((uint16_t)phase);
    for (uint32_t frame = 0; frame < FRAMES; frame++) {
        COUNTED(tally, fill_with_sines(frame << 20));
        absorb(tally);
    }
    return SAMPLES;
}

static uint32_t run_osc(struct tally *tally)
{
    static isine_osc osc;
    isine_osc_init(&osc, isine_kernel_best(), isine_step(997000, RATE), 1, ISINE_FULL_SCALE(16));
    isine_osc_seek(&osc, UINT64_C(1) << 40);
    for (uint32_t frame = 0; frame < FRAMES; frame++) {
        COUNTED(tally, isine_osc_render_s16(&osc, narrow, FRAME));
        isine_osc_render(&osc, samples, FRAME);
        isine_fade_in(samples, FRAME, frame * FRAME, SAMPLES);
        isine_dither(samples, FRAME, 24, frame, 1);
        isine_to_bits(isine_kernel_best(), samples, FRAME, 24);
        absorb(tally);
    }
    return SAMPLES;
}

static uint32_t run_bank(struct tally *tally)
{
    static isine_target targets[PARTIALS];
    uint64_t seed = 11;
    isine_bank bank;
    isine_bank_init(&bank, isine_kernel_best(), partials, PARTIALS);
    for (uint32_t frame = 0; frame < FRAMES; frame++) {
        for (size_t i = 0; i < PARTIALS; i++) {
            uint64_t bits = random_next(&seed);
            targets[i] = (isine_target){bits >> 1, (int32_t)(bits % (ISINE_ONE / 8)),
                                        (uint32_t)(bits >> 9), true};
        }
        COUNTED(tally, isine_bank_frame(&bank, targets, PARTIALS, FRAME));
        COUNTED(tally, isine_bank_render(&bank, samples, FRAME));
        absorb(tally);
    }
    return SAMPLES * PARTIALS;
}

static uint32_t speak(struct tally *tally, int32_t voicing_q30)
{
    isine_voice voice;
    isine_voice_init(&voice, isine_kernel_best(), RATE, partials, ISINE_VOICE_PARTIALS(HARMONICS));
    for (uint32_t frame = 0; frame < FRAMES; frame++) {
        isine_formant formants[] = {
            {730000 - 9000 * frame, 90000}, {1090000 + 20000 * frame, 110000}, {2440000, 170000}};
        isine_speech speech = {
            120000 + 50 * frame, voicing_q30, formants, 3, ISINE_ONE / 2, NULL, 0, 0, false};
        COUNTED(tally, isine_voice_frame(&voice, &speech, FRAME));
        COUNTED(tally, isine_bank_render(&voice.bank, samples, FRAME));
        absorb(tally);
    }
    return SAMPLES * HARMONICS;
}

static uint32_t run_voice(struct tally *tally)
{
    return speak(tally, ISINE_ONE);
}

static uint32_t run_breathy_voice(struct tally *tally)
{
    return speak(tally, ISINE_ONE / 2);
}

void print_hex(uint32_t number)
{
    char text[] = " 00000000";
    for (size_t i = 8; i > 0; i--, number >>= 4)
        text[i] = "0123456789abcdef"[number & 15];
    platform_print(text);
}

static void report(const char *name, uint32_t (*run)(struct tally *tally))
{
    struct tally tally = {0};
    uint32_t units = run(&tally);
    platform_print(name);
    print_hex(tally.checksum);
    print_hex(units);
    print_hex(tally.instructions);
    platform_print("\n");
}

void run_workloads(void)
{
    report("sine", run_sine);
    report("oscillator", run_osc);
    report("bank", run_bank);
    report("voice", run_voice);
    report("breathy-voice", run_breathy_voice);
}
