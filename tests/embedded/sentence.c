/* Speaks the stored frames at 8 kHz. With -DPRINT_SAMPLES it prints a line of them for each. */
#include "tests/embedded/sentence.h"
#include "tests/embedded/report.h"

enum { RATE = 8000, HOP = RATE / 200, LOWEST_HERTZ = 50 };

static isine_partial partials[ISINE_VOCODER_PARTIALS(RATE, LOWEST_HERTZ)];
static uint32_t slowest_frame;

static void say(isine_voice *voice, const struct stored_frame *stored, int16_t *samples,
                size_t count)
{
    static const uint32_t band_hertz[STORED_BANDS] = {375, 1250, 2800, 5000, 7100};
    isine_band bands[STORED_BANDS];
    int32_t coefficients_q16[STORED_ORDER + 1];
    for (size_t i = 0; i < STORED_BANDS; i++)
        bands[i] = (isine_band){1000 * band_hertz[i], stored->voicings_q14[i] * 65536};
    for (size_t m = 0; m <= STORED_ORDER; m++)
        coefficients_q16[m] = stored->coefficients_q11[m] * 32;

    isine_vocoder_frame frame = {
        .speech = {.f0_millihertz = 100U * stored->decihertz},
        .cepstrum = {.coefficients_q16 = coefficients_q16,
                     .order = STORED_ORDER,
                     .sample_rate = 16000,
                     .alpha_q30 = ISINE_ONE / 100 * 42,
                     .postfilter_q30 = ISINE_ONE / 100 * 40},
        .bands = bands,
        .band_count = STORED_BANDS,
    };
    isine_voice_vocode(voice, &frame, (uint32_t)count);
    isine_bank_render_s16(&voice->bank, samples, count);
}

static void listen(struct tally *tally, const int16_t samples[HOP])
{
    for (size_t i = 0; i < HOP; i++) {
        tally->checksum = tally->checksum * 31 + (uint16_t)samples[i];
#ifdef PRINT_SAMPLES
        print_hex((uint16_t)samples[i]);
        platform_print(i + 1 < HOP ? "" : "\n");
#endif
    }
}

static uint32_t speak(struct tally *tally)
{
    isine_voice voice;
    int16_t samples[HOP];
    isine_voice_init(&voice, isine_kernel_best(), RATE, partials,
                     sizeof partials / sizeof *partials);
    COUNTED(tally, say(&voice, &stored_frames[0], samples, 0));
    for (uint32_t i = 1; i < stored_frame_count; i++) {
        uint32_t so_far = tally->instructions;
        COUNTED(tally, say(&voice, &stored_frames[i], samples, HOP));
        if (tally->instructions - so_far > slowest_frame)
            slowest_frame = tally->instructions - so_far;
        listen(tally, samples);
    }
    return (stored_frame_count - 1) * HOP;
}

static uint32_t recall_slowest(struct tally *tally)
{
    tally->instructions = slowest_frame;
    return HOP;
}

void run_workloads(void)
{
    report("sentence", speak);
    report("slowest", recall_slowest);
}
