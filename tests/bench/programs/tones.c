/* One second of a steady 16-bit tone. Set-up is included, for every contender. */
#include <math.h>

#include "tests/bench/programs/race.h"

static _Alignas(64) int16_t output[TONE_RATE];

static void run(const struct race *race, const struct contender *contender)
{
    if (contender->tone) {
        contender->tone(0, output, race->samples);
        return;
    }
    isine_osc osc;
    isine_osc_init(&osc, contender->kernel, (uint64_t)TONE_STEP << 32, 0, TONE_PEAK << 15);
    isine_osc_render_s16(&osc, output, race->samples);
}

void race_tones(void)
{
    static double exact[TONE_RATE];
    for (uint32_t i = 0; i < TONE_RATE; i++)
        exact[i] = TONE_PEAK * sin(M_PI * 0x1p-31 * (i * TONE_STEP));

    struct race race = {"tone", false, run, TONE_RATE, exact, output, TONE_RATE};
    race_run(&race);
}
